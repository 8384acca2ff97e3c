// @vue/devtools-api leads to a package that `require` cannot load in Jest. A page without devtools
// has no use for it, so it is loaded only where they are.
for (const name of ['addCustomTab', 'onDevToolsClientConnected', 'setupDevtoolsPlugin']) {
  exports[name] = (...args) =>
    globalThis.__VUE_DEVTOOLS_GLOBAL_HOOK__ && require('@vue/devtools-api')[name](...args)
}
