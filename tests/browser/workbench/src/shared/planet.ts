import { reactive, ref } from 'vue'
import { defineKeyed, defineShared, useLifetime } from 'vue-lifetimes'

interface Planet {
  name: string
  moons: number
  year: string
}

export const useRequestLog = defineShared(() => reactive<string[]>([]), { name: 'requests' })

/** As slow as a real server, so that there is time to leave. */
async function load(id: string, signal: AbortSignal): Promise<Planet> {
  await new Promise((resolve, reject) => {
    setTimeout(resolve, 1500)
    signal.addEventListener('abort', () => reject(signal.reason))
  })
  const response = await fetch(`planets/${encodeURIComponent(id)}.json`, { signal })
  return response.json()
}

export const usePlanet = defineKeyed(
  (id: string) => {
    const { signal } = useLifetime()
    const log = useRequestLog()
    const planet = ref<Planet | null>(null)
    const failed = ref(false)
    load(id, signal).then(
      (loaded) => {
        planet.value = loaded
        log.push(`${id}: loaded`)
      },
      () => {
        failed.value = true
        log.push(`${id}: ${signal.aborted ? 'aborted' : 'failed'}`)
      },
    )
    return { planet, failed }
  },
  { name: 'planet' },
)
