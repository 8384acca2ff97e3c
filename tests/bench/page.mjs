// VueUse and this package both take a missing DOM for a server, where nothing is shared.
globalThis.window = globalThis
globalThis.document = { createElement: () => ({}) }
globalThis.addEventListener = () => {}
