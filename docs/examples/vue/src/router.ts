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
