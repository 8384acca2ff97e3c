// The app, as one tab has loaded it.
import { h, onBeforeUnmount, ref, shallowReactive, watch, type Ref } from 'vue'
import { defineShared, LabelBoundary, onReset, useLifetime } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import type { Tab } from '../../support/tabs'
import { hasCascade, KEYS, type Key, type Plan } from './plans'

const labels = ['session']

export class Shop {
  readonly held = new Map<Key, { value: { text: Ref<string>; ready: Ref<boolean> }; release?() }>()
  private isUserRunning = false
  /** With a boundary, a component for each of these keys takes the place of a lease. */
  private readonly shown = shallowReactive(new Set<Key>())
  /** The writes that pages which a logout took away have yet to make. */
  readonly lateWrites: (() => void)[] = []
  readonly handles

  constructor(
    readonly name: string,
    readonly tab: Tab,
    private readonly plan: Plan,
    onValue: (shop: Shop, key: Key, value: string) => void,
  ) {
    const stored = (key: Key, options = {}) => {
      const text = ref('')
      const { ready } = persist(key, text, options)
      watch(text, (value) => onValue(this, key, value), { flush: 'sync', immediate: true })
      return { text, ready }
    }
    const define = (name: Key, setup: () => object, isLabelled = true) =>
      defineShared(setup, { name, labels: isLabelled ? labels : [] })
    const user = define('user', () => {
      this.isUserRunning = true
      useLifetime().signal.addEventListener('abort', () => (this.isUserRunning = false))
      return stored('user')
    })
    const cart = () => {
      if (hasCascade(plan)) onReset(user(), useLifetime().reset)
      return stored('cart', { followTabs: plan.followTabs, delay: plan.delay })
    }
    this.handles = {
      user,
      cart: define('cart', cart, !hasCascade(plan)),
      notes: define('notes', () => stored('notes')),
      draft: define('draft', () => stored('draft', { storage: tab.sessionStorage })),
      theme: define('theme', () => stored('theme'), false),
    }
  }

  /** Whether a `clearLabel` has ended the runs, and they have yet to start over. */
  get isClearing() {
    return !this.isUserRunning
  }

  async open() {
    const { tab, plan } = this
    const hasKeys = plan.storage === 'slow with keys()'
    const options = {
      storage: plan.storage === 'localStorage' ? undefined : tab.database({ hasKeys }),
      syncLabels: plan.isSynced ? labels : [],
    }
    await tab.start(options, plan.hasBoundary ? this.rootWithBoundary() : undefined)
    await tab.run(() => KEYS.forEach((key) => key === 'notes' || this.toggle(key)))
  }

  private rootWithBoundary() {
    const Editor = {
      props: ['name'],
      setup: ({ name }: { name: Key }) => {
        const value = this.handles[name]()
        this.held.set(name, { value })
        onBeforeUnmount(() => {
          this.held.delete(name)
          if (!this.shown.has(name) || name === 'theme' || !value.text.value) return
          // Each is a new text, but the ledger still knows whose it is.
          const save = () => (value.text.value += ' saved')
          save()
          this.lateWrites.push(save)
        })
        return () => null
      },
    }
    const editors = () => [...this.shown].map((name) => h(Editor, { key: name, name }))
    return () => h(LabelBoundary, { label: 'session' }, editors)
  }

  toggle(key: Key) {
    if (this.plan.hasBoundary) return void (this.shown.delete(key) || this.shown.add(key))
    const held = this.held.get(key)
    if (!held) return void this.held.set(key, this.handles[key].acquire())
    this.held.delete(key)
    held.release!()
  }

  shows(key: Key) {
    return this.held.get(key)?.value.text.value
  }
}
