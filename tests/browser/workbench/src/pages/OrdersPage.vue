<script setup lang="ts">
import { ref } from 'vue'
import { onBeforeRouteLeave } from 'vue-router'
import { logIn, logOutAtProvider } from '../auth'
import OrderList from '../components/OrderList.vue'

const remark = ref('')
// A logout, which goes to the account page, must not be refused.
onBeforeRouteLeave((to) => to.path === '/account' || !remark.value || confirm('Discard it?'))
</script>

<template>
  <h1>A guarded page</h1>
  <p>Log in with "Remember me" and open this page in a second tab. A logout takes both off it.</p>
  <OrderList />
  <p><input v-model="remark" aria-label="Remark" placeholder="An unsaved remark" /></p>
  <div class="row">
    <button @click="logIn('Bob', true)">Switch to Bob</button>
    <button @click="logOutAtProvider">Single sign-off</button>
  </div>
</template>
