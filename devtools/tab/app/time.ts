export function duration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`
  if (ms < 120_000) return `${+(ms / 1000).toFixed(ms < 10_000 ? 1 : 0)} s`
  return ms < 7_200_000 ? `${Math.round(ms / 60_000)} min` : `${Math.round(ms / 3_600_000)} h`
}

export const clock = (time: number): string => new Date(time).toLocaleTimeString('en-GB')

const STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600].map((seconds) => seconds * 1000)

/** Round distances into the past, at most `most`, that fit in a span. */
export function ticksWithin(span: number, most: number): number[] {
  const step =
    STEPS.find((it) => span / it <= most) ?? Math.ceil(span / most / 3_600_000) * 3_600_000
  return Array.from({ length: Math.floor((span * 0.97) / step) }, (_, index) => (index + 1) * step)
}
