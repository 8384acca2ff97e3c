<script setup lang="ts">
import { ref, watch } from 'vue'
import { useRouter } from 'vue-router'
import PageFrame from '../components/PageFrame.vue'
import PanelHint from '../demo/PanelHint.vue'
import { useAttempt } from '../requests'
import { useNotice } from '../state/notice'
import { logIn, useSession } from '../state/session'

const router = useRouter()
const notice = useNotice()
const { user } = useSession()
const { progress, attempt } = useAttempt()
const remember = ref(true)

// A login in another tab leaves this page too.
watch(
  user,
  () => {
    if (!user.value) return
    notice.value = '' // it was meant for the last user
    void router.replace('/tickets')
  },
  { immediate: true },
)

const enter = (name: string): Promise<void> => attempt(() => logIn(name, remember.value))
</script>

<template>
  <PageFrame title="Welcome to the help desk">
    <p class="lead">
      This small app keeps all its state with <strong>vue-lifetimes</strong>. Open the panel with
      the round button in the bottom right corner, and watch state start and end as you click.
      <a href="/manual/" target="_blank">The manual</a> explains the rest.
    </p>
    <section class="card stack" aria-label="Log in">
      <p>Leave a reply half written as Ada. Then log in as Bob, and try to find it.</p>
      <div class="row">
        <button
          v-for="name in ['Ada', 'Bob']"
          :key="name"
          class="primary"
          :aria-disabled="progress.isPending"
          @click="enter(name)"
        >
          Log in as {{ name }}
        </button>
        <span v-if="progress.isPending" class="muted" role="status">Logging in…</span>
      </div>
      <label class="choice"><input v-model="remember" type="checkbox" /> Remember me</label>
      <p v-if="progress.error" class="error" role="alert">{{ progress.error }}</p>
    </section>
    <PanelHint :files="['state/session.ts', 'App.vue', 'api.ts']">
      a logout ends every scope with the label <code>session</code>, and leaves
      <code>useTheme</code>.
    </PanelHint>
  </PageFrame>
</template>
