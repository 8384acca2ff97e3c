<script setup lang="ts">
import { useStatus } from 'vue-lifetimes'
import AccountDetails from '../components/AccountDetails.vue'
import ErrorBox from '../components/ErrorBox.vue'
import PageFrame from '../components/PageFrame.vue'
import PanelHint from '../demo/PanelHint.vue'
import { useMe } from '../state/me'
import { logOutAtProvider } from '../state/session'

const { pending, error } = useStatus(useMe())
</script>

<template>
  <PageFrame title="Your account">
    <p v-if="pending" class="card empty" role="status">Loading your account…</p>
    <ErrorBox v-else-if="error" :message="(error as Error).message" @retry="useMe.reset()" />
    <Suspense v-else><AccountDetails /></Suspense>
    <section class="card stack">
      <h2>Single sign-on</h2>
      <p>This logout leaves the app for the identity provider's page. Try Back afterwards.</p>
      <div class="row"><button @click="logOutAtProvider">Sign out everywhere</button></div>
    </section>
    <PanelHint :files="['state/me.ts', 'pages/AccountPage.vue', 'state/session.ts']">
      two components hold <code>useMe</code>, and they share one request.
    </PanelHint>
  </PageFrame>
</template>
