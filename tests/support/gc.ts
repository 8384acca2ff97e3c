// A worker thread takes no `--expose-gc`.
process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc')
globalThis.gc = process.getBuiltinModule('node:vm').runInNewContext('gc')
