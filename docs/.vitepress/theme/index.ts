import type { Theme } from 'vitepress'
import DefaultTheme from 'vitepress/theme'
import KeysDemo from './KeysDemo.vue'
import LifetimesDemo from './LifetimesDemo.vue'
import LiveDemo from './LiveDemo.vue'
import ResetDemo from './ResetDemo.vue'
import './demos.css'
import './home.css'
import './style.css'

const theme: Theme = {
  extends: DefaultTheme,
  enhanceApp({ app }): void {
    for (const [name, demo] of Object.entries({ KeysDemo, LifetimesDemo, LiveDemo, ResetDemo })) {
      app.component(name, demo)
    }
  },
}

export default theme
