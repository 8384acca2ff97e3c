// Each library gives a way to share one counter, and a way to read and write it.
import { createSharedComposable } from '@vueuse/core'
import { createPinia, defineStore } from 'pinia'
import { computed, ref, toValue } from 'vue'
import { defineKeyed, defineShared } from 'vue-lifetimes'
import { defineKeyed as defineLiteKeyed, defineShared as defineLite } from 'vue-lifetimes/lite'

const counter = () => {
  const count = ref(0)
  return { count, increment: () => count.value++ }
}

const cart = () => {
  const count = ref(0)
  return { count, total: computed(() => count.value * 3) }
}

const sharedBy = (share) => ({
  define() {
    const use = share(counter)
    return () => {
      const { count } = use()
      return { read: () => count.value, write: (value) => (count.value = value) }
    }
  },
  /** Read from the view each time, and not destructured. */
  defineWhole() {
    const use = share(cart)
    return () => {
      const view = use()
      return { read: () => view.total.value, write: (value) => (view.count.value = value) }
    }
  },
})

let stores = 0

function storeOf(setup, read) {
  const use = defineStore(`store${stores++}`, setup)
  return () => {
    const store = use()
    return { read: () => read(store), write: (value) => (store.count = value) }
  }
}

export const libraries = {
  lifetimes: sharedBy(defineShared),
  lite: sharedBy(defineLite),
  vueuse: sharedBy(createSharedComposable),
  // Its cheapest use: a setup store read directly, without `storeToRefs`, and never disposed.
  pinia: {
    plugin: createPinia,
    define: () => storeOf(counter, (store) => store.count),
    defineWhole: () => storeOf(cart, (store) => store.total),
  },
}

/** The floor for keys: a Map of shared composables, which reads a getter once and never follows it. */
function mapOfShared(composable) {
  const uses = new Map()
  return (source) => {
    const key = toValue(source)
    if (!uses.has(key)) uses.set(key, createSharedComposable(composable))
    return uses.get(key)()
  }
}

/** Ways to share one counter for each key. */
export const keyed = {
  lifetimes: () => defineKeyed(counter),
  lite: () => defineLiteKeyed(counter),
  vueuse: () => mapOfShared(counter),
}
