<script setup lang="ts">
const { name } = useVisitor()
const { data } = await useFetch('/api/echo', { key: 'account', query: { user: name.value } })
const typed = ref('')
const router = useRouter()

const logOut = () =>
  clearLabel('session', async () => {
    await $fetch('/api/echo?logout')
    await router.push('/account?left=yes')
  })
</script>

<template>
  <main>
    <p id="account">{{ name }}|{{ data?.user }}|{{ typed }}|{{ $route.query.left }}</p>
    <input v-model="typed" />
    <button @click="logOut">Leave</button>
  </main>
</template>
