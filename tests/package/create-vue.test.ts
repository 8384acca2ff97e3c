import { expect, it } from 'vitest'
import { packedPackage } from '../support/installs'
import { run } from '../support/processes'
import { writeFiles } from '../support/vite'

const packed = packedPackage()

it('in an app laid out as create-vue does, with the plugin, Vitest mounts a consumer', async () => {
  const tools = ['vite@8', 'vitest@4', '@vitejs/plugin-vue@6', '@vue/test-utils@2.6']
  const folder = await packed.project('app', packed.tarball, 'happy-dom@21', 'jsdom@26', ...tools)
  writeFiles(folder, {
    'vite.config.mts': `import { fileURLToPath, URL } from 'node:url'
      import vue from '@vitejs/plugin-vue'
      import { defineConfig } from 'vite'
      import lifetimes from 'vue-lifetimes/vite'
      export default defineConfig({
        plugins: [vue(), lifetimes()],
        resolve: { alias: { '@': fileURLToPath(new URL('./src', import.meta.url)) } },
      })`,
    'vitest.config.mts': `import { defineConfig, mergeConfig } from 'vitest/config'
      import viteConfig from './vite.config.mts'
      export default mergeConfig(viteConfig, defineConfig({ test: { environment: 'jsdom' } }))`,
    'src/stores/counter.ts': `import { ref } from 'vue'
      import { defineShared } from 'vue-lifetimes'
      export const useCounter = defineShared(() => ({ count: ref(0) }))`,
    'src/components/TheCounter.vue': `<script setup lang="ts">
      import { useCounter } from '@/stores/counter'
      const { count } = useCounter()
      </script><template><button @click="count++">{{ count }}</button></template>`,
    'src/components/__tests__/TheCounter.spec.ts': `import { mount } from '@vue/test-utils'
      import { expect, it } from 'vitest'
      import { createTestRegistry } from 'vue-lifetimes/testing'
      import TheCounter from '../TheCounter.vue'
      it('counts', async () => {
        const registry = createTestRegistry()
        const wrapper = mount(TheCounter)
        await wrapper.trigger('click')
        expect([wrapper.text(), registry.scopes()[0].name]).toEqual(['1', 'useCounter'])
      })`,
  })
  for (const dom of ['happy-dom', 'jsdom']) {
    const report = await run(
      folder,
      'npx',
      'vitest',
      'run',
      '--environment',
      dom,
      '--reporter=json',
    )
    expect(JSON.parse(report)).toMatchObject({ numPassedTests: 1, success: true })
  }
})
