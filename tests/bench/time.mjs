/** Milliseconds for the task: the mean within a window, so that its garbage is paid for. */
export async function time(task) {
  const start = performance.now()
  let samples = 0
  for (; !samples || performance.now() - start < 125; samples++) await task()
  return (performance.now() - start) / samples
}
