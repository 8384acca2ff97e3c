import { createRouter, createWebHistory } from 'vue-router'
import AccountPage from './pages/AccountPage.vue'
import DetailsStep from './pages/DetailsStep.vue'
import LoginPage from './pages/LoginPage.vue'
import NotFoundPage from './pages/NotFoundPage.vue'
import ReviewStep from './pages/ReviewStep.vue'
import TicketPage from './pages/TicketPage.vue'
import TicketsPage from './pages/TicketsPage.vue'
import TopicStep from './pages/TopicStep.vue'
import { useNewTicket } from './state/new-ticket'
import { useSession } from './state/session'

export const router = createRouter({
  history: createWebHistory(),
  scrollBehavior: (_to, _from, saved) => saved ?? { top: 0 },
  routes: [
    { path: '/', redirect: '/tickets' },
    { path: '/login', component: LoginPage },
    { path: '/tickets', component: TicketsPage },
    {
      path: '/tickets/:id(\\d+)',
      component: TicketPage,
      props: ({ params }) => ({ id: Number(params.id) }),
    },
    { path: '/new', component: TopicStep },
    // `peek` looks at the form without starting one. There is none after a reload.
    {
      path: '/new/details',
      component: DetailsStep,
      beforeEnter: () => !!useNewTicket.peek()?.form.topic || '/new',
    },
    {
      path: '/new/review',
      component: ReviewStep,
      beforeEnter: () => useNewTicket.peek()?.isComplete.value || '/new/details',
    },
    { path: '/account', component: AccountPage },
    { path: '/:rest(.*)', component: NotFoundPage },
  ],
})

router.beforeEach((to) => to.path === '/login' || !!useSession().user.value || '/login')
