import { createApp } from 'vue'
import LifetimesTab from './LifetimesTab.vue'
import './style.css'
import './panes.css'
import './chart.css'
import './holds.css'
import './values.css'
import './sheets.css'

// The page adds its channel's name after this script.
addEventListener('DOMContentLoaded', () => createApp(LifetimesTab).mount('#app'))
