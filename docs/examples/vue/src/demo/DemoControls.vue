<script setup lang="ts">
import { ref, watch } from 'vue'
import { useNotice } from '../state/notice'
import { useSession } from '../state/session'

const { user } = useSession()
const notice = useNotice()

// The backend reads this cookie, and acts slow or dead.
const health = ref(document.cookie.match(/\bserver=(slow|down)/)?.[1] ?? 'normal')
watch(health, () => (document.cookie = `server=${health.value}; Path=/`))

/** Ends the session on the server alone, behind the app's back. */
async function expire(): Promise<void> {
  const response = await fetch('/api/logout', { method: 'POST' }).catch(() => undefined)
  notice.value = response?.ok
    ? 'The server has ended the session. The app finds out with its next request.'
    : 'The server did not answer.'
}
</script>

<template>
  <footer class="row muted">
    <label class="choice">
      Server
      <select v-model="health">
        <option value="normal">Normal</option>
        <option value="slow">Slow</option>
        <option value="down">Down</option>
      </select>
    </label>
    <button v-if="user" @click="expire">Expire the session</button>
    <a href="/manual/" target="_blank">Manual</a>
  </footer>
</template>
