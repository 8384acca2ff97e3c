<script setup lang="ts">
import { ref } from 'vue'
import { clearLabel } from 'vue-lifetimes'
import { post } from '../api'
import { useUser } from '../shared/session'

const { name } = useUser()
const isServerDown = ref(false)

async function logIn(): Promise<void> {
  await post('/login')
  name.value = 'Member'
  isServerDown.value = false
}

function logOut(): void {
  clearLabel('session', () => post('/logout')).catch(() => (isServerDown.value = true))
}
</script>

<template>
  <div class="row account">
    <small v-if="isServerDown" role="alert">The server was not told</small>
    <span>{{ name ?? 'Guest' }}</span>
    <button v-if="!name" @click="logIn">Log in</button>
    <button v-else @click="logOut">Log out</button>
  </div>
</template>
