<script setup lang="ts">
import { ref } from 'vue'
import { defineKeyed } from 'vue-lifetimes/lite'

const useLikes = defineKeyed(() => ref(0))
const panels = ['Left', 'Right'].map((name, index) => {
  const id = ref(index + 1)
  return { name, id, likes: useLikes(id) }
})
</script>

<template>
  <figure class="demo">
    <figcaption>
      Point both panels at one user, and they share the count. Leave a user, and that scope ends.
    </figcaption>
    <section v-for="{ name, id, likes } in panels" :key="name" :aria-label="name">
      <div>
        <button v-for="it in 3" :key="it" :aria-pressed="id.value === it" @click="id.value = it">
          User {{ it }}
        </button>
      </div>
      <div>
        <button @click="likes.value++">Likes: {{ likes.value }}</button>
      </div>
    </section>
    <footer>
      <!-- The site is built on a server, where lite has no scopes to list. -->
      <ClientOnly>
        <output class="live">live keys: {{ useLikes.keys().sort().join(', ') }}</output>
      </ClientOnly>
    </footer>
  </figure>
</template>
