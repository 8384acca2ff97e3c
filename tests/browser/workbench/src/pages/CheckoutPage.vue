<template>
  <h1>Across a navigation</h1>
  <p>
    With <code>bridgeRoutes</code> the note lasts from one step to the next, and ends when you leave
    the checkout. Reviewing needs a note.
  </p>
  <div class="row">
    <RouterLink to="/checkout">Write</RouterLink>
    <RouterLink to="/checkout/review">Review</RouterLink>
    <RouterLink to="/checkout/pay">Pay</RouterLink>
  </div>
  <RouterView v-slot="{ Component }">
    <Transition v-if="Component" name="fade" mode="out-in">
      <Suspense><component :is="Component" /></Suspense>
    </Transition>
  </RouterView>
</template>
