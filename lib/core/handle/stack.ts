/** The stack without this function and the `skipped` calls that led to it, innermost call first. */
export function stackAbove(skipped: number): string | undefined {
  const frames = new Error().stack?.split('\n').filter((line) => /:\d+:\d+/.test(line))
  return frames?.slice(skipped + 1).join('\n')
}
