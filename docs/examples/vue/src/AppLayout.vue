<script setup lang="ts">
import ThemeButton from './components/ThemeButton.vue'
import DemoControls from './demo/DemoControls.vue'
import { useNotice } from './state/notice'
import { logOut, useSession } from './state/session'

const { user } = useSession()
const notice = useNotice()

async function leave(): Promise<void> {
  notice.value = ''
  // This component has gone by the time that the request fails. The notice has not.
  await logOut().catch(() => {
    notice.value = 'The server did not answer, so your session may still be open.'
  })
}
</script>

<template>
  <header class="bar">
    <RouterLink class="brand" to="/"><img src="/icon.svg" alt="" /> Help desk</RouterLink>
    <nav v-if="user" aria-label="Main">
      <RouterLink to="/tickets">Tickets</RouterLink>
      <RouterLink to="/new">New ticket</RouterLink>
      <RouterLink to="/account">Account</RouterLink>
    </nav>
    <div class="row">
      <template v-if="user">
        <span class="user">{{ user }}</span>
        <button @click="leave">Log out</button>
      </template>
      <ThemeButton />
    </div>
  </header>
  <RouterView />
  <DemoControls />
</template>
