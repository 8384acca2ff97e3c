// ESLint rules for the layers and the private parts in docs/architecture.md. The usual plugins pass
// over type imports.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

const root = fileURLToPath(new URL('..', import.meta.url))

/** The folders of `lib/core`. Each imports only from those before it. */
const LAYERS = ['vue', 'view', 'lifetime', 'caller', 'warnings', 'handle']
/** The files of a feature that other features may import. */
const FEATURE_ENTRIES = ['index.ts', 'integration.ts']

/** The devtools may import these too. They hold no scopes, so a second copy does no harm. */
export const HELPERS = [
  'lib/core/lifetime/devtools',
  'lib/core/lifetime/logouts',
  'lib/core/view/state',
  'lib/core/view/walk',
  'lib/core/vue/app-hooks',
  'lib/core/vue/batch',
  'lib/core/vue/effect-scope',
  'lib/core/warnings/call-site',
]

const nameOf = (path) => relative(root, path).replaceAll('\\', '/')

function resolveImport(from, specifier) {
  if (!specifier.startsWith('.')) return
  const base = join(dirname(from), specifier).replace(/\.[jt]s$/, '')
  return [`${base}.ts`, join(base, 'index.ts'), base].find((path) => existsSync(path))
}

function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'))
  return importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName) ?? [])
}

/** A file's top folder, its layer, feature or entry, and its name. */
const placeOf = (path) =>
  nameOf(path)
    .replace(/^lib\/(core|features)\//, 'lib/')
    .split('/')

function layerFault(from, to) {
  const [fromTop, fromFolder] = placeOf(from)
  const [toTop, toFolder, toFile] = placeOf(to)
  if (fromTop === 'devtools') {
    const isAllowed =
      toTop === 'devtools' || ['lib/index', ...HELPERS].includes(nameOf(to).slice(0, -3))
    return !isAllowed && 'Devtools reach scopes by the public API alone.'
  }
  if (toTop !== 'lib' || !toFile) return 'The library imports only from its own folders.'
  if (fromFolder === toFolder) return false
  const [own, other] = [LAYERS.indexOf(fromFolder), LAYERS.indexOf(toFolder)]
  if (own >= 0) return (other < 0 || other > own) && `${fromFolder}/ knows nothing of ${toFolder}/.`
  return (
    other < 0 && !FEATURE_ENTRIES.includes(toFile) && `This is inside the feature ${toFolder}/.`
  )
}

function circleFault(from, to) {
  const seen = new Set()
  const pathBack = (file) => {
    if (file === from) return [file]
    if (seen.has(file)) return
    seen.add(file)
    for (const next of importsOf(file)) {
      const rest = pathBack(next)
      if (rest) return [file, ...rest]
    }
  }
  const path = pathBack(to)
  return path && `Import circle: ${[from, ...path].map(nameOf).join(' -> ')}`
}

const ruleOf = (faultOf) => ({
  create(context) {
    const check = (node) => {
      const specifier = (node.source ?? node.argument?.literal)?.value
      const target = typeof specifier === 'string' && resolveImport(context.filename, specifier)
      const message = target && faultOf(context.filename, target)
      if (message) context.report({ node, message })
    }
    const imports =
      'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration'
    return { [imports]: check }
  },
})

/** Vue's names for the lists in which an instance collects its hooks, but for the one-letter ones. */
const HOOK_LISTS = ['bm', 'bu', 'bum', 'um', 'da', 'sp', 'ec']
/** Vue's private fields. Those that our own records have too, such as `scope`, cannot be listed. */
const PRIVATE_NAMES = new Set([
  ...HOOK_LISTS,
  ...['_context', '_container', '_instance', '_uid'],
  ...['subTree', 'vnode', 'ctx', 'setupState', 'exposeProxy', 'asyncDep', 'isDeactivated'],
  ...['suspense', 'activeBranch', 'pendingBranch', 'ssContent', 'ssFallback', 'shapeFlag'],
  ...['_value', '_rawValue', '_object', '_key', '_dirty', 'globalVersion'],
  ...['dep', 'deps', 'depsTail', 'subs', 'nextDep', 'prevDep', 'activeLink'],
  ...['cleanups', 'flags', 'dirty', 'runIfDirty', 'job', '_isPaused'],
])
const PRIVATE_MARKS = /^__(v_|vue|vnode|VUE_|hmrId|file|name|isKeepAlive|watcherHandles)|data-v-app/

/** Lite keeps these itself, because a helper would add bytes to every lite app. */
const LITE_EXCEPTIONS = {
  'lib/lite/run.ts': HOOK_LISTS,
  'lib/lite/scope.ts': ['update'],
}

const vuePrivates = {
  create(context) {
    const file = nameOf(context.filename)
    if (!file.startsWith('lib/') || file.startsWith('lib/core/vue/')) return {}
    const refuse = (node, name) => {
      if (LITE_EXCEPTIONS[file]?.includes(name)) return
      const message = `${name} is private to Vue. Use it through a function in lib/core/vue.`
      context.report({ node, message })
    }
    const check = (node, name) => {
      if (PRIVATE_NAMES.has(name) || PRIVATE_MARKS.test(name)) refuse(node, name)
    }
    return {
      'MemberExpression[computed=false]': (node) => check(node, node.property.name),
      'Property[computed=false][key.name]': (node) => check(node, node.key.name),
      Literal: (node) => check(node, node.value),
      // Our own classes have methods of this name.
      'MemberExpression[object.name="instance"][property.name="update"]': (node) =>
        refuse(node, 'update'),
    }
  },
}

export default {
  rules: {
    layers: ruleOf(layerFault),
    'no-circle': ruleOf(circleFault),
    'vue-privates': vuePrivates,
  },
}
