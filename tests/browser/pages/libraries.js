// Each library is used in one composable. `?direct` calls that directly, for comparison.
import { PiniaColada, useQuery as useColada, useQueryCache } from '@pinia/colada'
import { useQuery, useQueryClient, VueQueryPlugin } from '@tanstack/vue-query'
import { ElButton, ElInput, ElMessage, useLocale, useNamespace, useZIndex } from 'element-plus'
import { createPinia } from 'pinia'
import { Field, useField, useForm } from 'vee-validate'
import { createApp, h, onScopeDispose, ref } from 'vue'
import { createRegistry, defineShared, resetLabel } from 'vue-lifetimes'

const isDirect = location.search.includes('direct')
const share = (composable) =>
  isDirect
    ? Object.assign(composable, { provide: () => ({ value: composable() }) })
    : defineShared(composable, { labels: ['session'] })

const server = { tanstack: 0, colada: 0 }
const submitted = []
const required = (value) => !!value || 'Required'

const useSignUp = share(() => {
  const form = useForm({ validationSchema: { email: required, city: required } })
  const { value: email, errorMessage } = useField('email')
  return {
    email,
    errorMessage,
    errors: form.errors,
    submit: form.handleSubmit((it) => submitted.push(it)),
  }
})

const useTanstack = share(() => {
  const client = useQueryClient()
  onScopeDispose(() => client.removeQueries({ queryKey: ['count'] }))
  return useQuery({ queryKey: ['count'], queryFn: async () => ++server.tanstack })
})

const useColadaCount = share(() =>
  useColada({ key: ['count'], query: async () => ++server.colada, staleTime: 0 }),
)

const useSearch = share(() => {
  const [text, { t }, { nextZIndex }] = [ref(''), useLocale(), useZIndex()]
  const toast = {
    setup: () =>
      (
        (search) => () =>
          `Searching ${search.text.value}`
      )(isDirect ? { text } : useSearch()),
  }
  return {
    text,
    label: t('el.select.placeholder'),
    block: useNamespace('search').b(),
    nextZIndex,
    announce: () => ElMessage({ message: h(toast) }),
  }
})

const button = (id, onClick, text = id) => h('button', { id, onClick: () => onClick() }, text)

const Libraries = {
  setup() {
    const { email, errorMessage, errors, submit } = useSignUp.provide().value
    const [tanstack, colada, search] = [useTanstack(), useColadaCount(), useSearch()]
    return () => [
      h('input', {
        id: 'email',
        value: email.value,
        onInput: (event) => (email.value = event.target.value),
      }),
      h(Field, { id: 'city', name: 'city' }),
      button('submit', submit, `${errorMessage.value ?? 'ok'} ${errors.value.city ?? 'ok'}`),
      button('tanstack', tanstack.refetch, `${tanstack.data.value}`),
      button('colada', colada.refetch, `${colada.data.value}`),
      h(ElInput, {
        id: 'search',
        modelValue: search.text.value,
        'onUpdate:modelValue': (it) => (search.text.value = it),
      }),
      h(
        ElButton,
        { id: 'announce', onClick: search.announce },
        () => `${search.label} ${search.block}`,
      ),
    ]
  },
}

const shown = ref(true)
const registry = createRegistry()
const pinia = createPinia()
createApp({
  setup() {
    const client = useQueryClient()
    window.observers = () => [
      client
        .getQueryCache()
        .getAll()
        .reduce((sum, it) => sum + it.getObserversCount(), 0),
      useQueryCache(pinia)
        .getEntries()
        .filter((it) => it.active).length,
      registry.scopes().length,
    ]
    return () => [
      button('reset', () => resetLabel('session')),
      button('leave', () => (shown.value = false)),
      shown.value && h(Libraries),
    ]
  },
})
  .use(registry)
  .use(pinia)
  .use(PiniaColada)
  .use(VueQueryPlugin)
  .mount('#app')
window.submitted = submitted
