<script setup lang="ts">
import { shallowRef } from 'vue'
import { onReset, useStatus } from 'vue-lifetimes'
import { useInbox, useNetwork } from '../shared/inbox'

const { offline } = useNetwork()
const inbox = useInbox()
const { pending, error } = useStatus(inbox)

// The first run may fail, so the result is taken after each reset too.
const result = shallowRef<Awaited<typeof inbox>>()
const takeResult = (): unknown =>
  inbox.then(
    (it) => (result.value = it),
    () => {},
  )
takeResult()
onReset(inbox, takeResult)
</script>

<template>
  <h1>A cascade, and a retry</h1>
  <p>
    Logging out resets the user, and <code>onReset</code> passes that on to the inbox. If that
    fails, the page stays connected for another try.
  </p>
  <div class="row">
    <label><input v-model="offline" type="checkbox" /> Offline</label>
    <button @click="useInbox.reset()">{{ error ? 'Try again' : 'Reload' }}</button>
  </div>
  <article class="card">{{ pending ? 'Loading…' : (error ?? result?.greeting.value) }}</article>
</template>
