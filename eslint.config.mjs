import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import typescript from 'typescript-eslint'
import imports from './.ci/import-rules.mjs'

export default typescript.config(
  { ignores: ['**/dist', '**/.nuxt', '**/.output', 'tests/.tmp', 'docs/.vitepress/{cache,demos}'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/essential'],
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    // The type checker knows Nuxt's auto-imports, and Nuxt names a page by its file.
    rules: { 'no-undef': 'off', 'vue/multi-word-component-names': 'off' },
  },
  {
    files: ['lib/**', 'devtools/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['lib/**', 'devtools/**'],
    plugins: { imports },
    rules: {
      'imports/layers': 'error',
      'imports/no-circle': 'error',
      'imports/vue-privates': 'error',
    },
  },
)
