<script setup lang="ts">
import { ref } from 'vue'
import * as auth from '../auth'
import { useUser } from '../shared/session'

const { name } = useUser()
const remember = ref(false)
const isServerDown = ref(false)

async function logIn(): Promise<void> {
  await auth.logIn('Member', remember.value)
  isServerDown.value = false
}

function logOut(): void {
  auth.logOut().catch(() => (isServerDown.value = true))
}
</script>

<template>
  <div class="row account">
    <small v-if="isServerDown" role="alert">The server was not told</small>
    <span>{{ name ?? 'Guest' }}</span>
    <template v-if="!name">
      <label><input v-model="remember" type="checkbox" /> Remember me</label>
      <button @click="logIn">Log in</button>
    </template>
    <button v-else @click="logOut">Log out</button>
  </div>
</template>
