// Development reads a stack for each handle, lease and lost state, and Vitest takes a millisecond
// to map one to its source. A loop gives the same stack thousands of times, so map each once.
const mapStack = Error.prepareStackTrace!
const mapped = new Map<string, unknown>()

Error.prepareStackTrace = (error, frames) => {
  // Messages differ without end, and keeping them would grow the heap that leak tests measure.
  if (error.message) return mapStack(error, frames)
  const key = [error.name, ...frames].join('\n')
  if (!mapped.has(key)) mapped.set(key, mapStack(error, frames))
  return mapped.get(key)
}
