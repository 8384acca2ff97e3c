<script setup lang="ts">
usePathsSeen()
const { data } = await useMe()
const { data: cached } = useNuxtData<{ user: string }>('me')
</script>

<template>
  <main>
    <p id="me">{{ data?.user }}|{{ cached?.user }}</p>
    <button @click="refreshNuxtData('me')">Refresh all</button>
    <NuxtLink to="/article/7">Article</NuxtLink>
  </main>
</template>
