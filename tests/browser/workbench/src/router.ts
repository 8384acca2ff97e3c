import { createRouter, createWebHashHistory } from 'vue-router'
import AccountPage from './pages/AccountPage.vue'
import CartPage from './pages/CartPage.vue'
import CheckoutPage from './pages/CheckoutPage.vue'
import ClockPage from './pages/ClockPage.vue'
import DraftPage from './pages/DraftPage.vue'
import FormsPage from './pages/FormsPage.vue'
import InboxPage from './pages/InboxPage.vue'
import NoteStep from './pages/NoteStep.vue'
import PlanetsPage from './pages/PlanetsPage.vue'
import SearchPage from './pages/SearchPage.vue'
import TabsPage from './pages/TabsPage.vue'
import { useNote, useQuote } from './shared/checkout'
import { useUser } from './shared/session'

export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    { path: '/', component: ClockPage },
    { path: '/cart', component: CartPage },
    { path: '/search', component: SearchPage },
    { path: '/draft/:step?', component: DraftPage, props: true },
    { path: '/planets/:id?', component: PlanetsPage, props: true },
    { path: '/forms', component: FormsPage },
    { path: '/inbox', component: InboxPage },
    { path: '/tabs', component: TabsPage },
    { path: '/account', component: AccountPage },
    {
      path: '/orders',
      component: () => import('./pages/OrdersPage.vue'),
      meta: { needsUser: true },
    },
    {
      path: '/checkout',
      component: CheckoutPage,
      children: [
        { path: '', component: NoteStep },
        { path: 'pay', redirect: '/checkout/review' },
        {
          path: 'review',
          component: () => import('./pages/ReviewStep.vue'),
          async beforeEnter() {
            await useQuote().load()
            return !!useNote.peek()?.note.value
          },
        },
      ],
    },
  ],
})

router.beforeEach((to) => !to.meta.needsUser || !!useUser().name.value || '/account')

/** For every logout, this tab's or another's. */
export async function leaveGuardedPage(): Promise<void> {
  if (router.currentRoute.value.meta.needsUser) await router.push('/account')
}
