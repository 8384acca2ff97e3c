import type { Theme } from 'vitepress'
import DefaultTheme from 'vitepress/theme'
import KeysDemo from './KeysDemo.vue'
import LifetimesDemo from './LifetimesDemo.vue'
import ResetDemo from './ResetDemo.vue'
import './style.css'

const theme: Theme = {
  extends: DefaultTheme,
  enhanceApp({ app }): void {
    for (const [name, demo] of Object.entries({ KeysDemo, LifetimesDemo, ResetDemo })) {
      app.component(name, demo)
    }
  },
}

export default theme
