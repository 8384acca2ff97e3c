// One function for each line of the manual's list, "How a call finds its registry".
import { context, hasDom } from '../lifetime/context'
import type { RegistryState } from '../lifetime/records'
import { createRegistryState } from '../lifetime/registry'
import { isRendering } from '../lifetime/side'
import { onRenderEnd } from '../vue/app'
import { hasAwaited } from '../vue/instance'
import { attach, detach } from './hosts'
import type { Situation } from './situation'

type Found = RegistryState | undefined

export const findRegistry = (situation: Situation): Found =>
  ofExecutingCode(situation) ??
  ofAppContext(situation) ??
  ofRequest(situation) ??
  ofComponent(situation) ??
  madeForServerApp(situation) ??
  installedLast(situation) ??
  pageDefault()

const ofExecutingCode = ({ frame }: Situation): Found => frame?.registry

const ofAppContext = ({ contextHost }: Situation): Found => contextHost?.registry

function ofRequest({ request, contextHost, instance, homeRegistry }: Situation): Found | null {
  // A component that has not awaited is really executing, and knows its own app's registry.
  const componentIsSure = request && homeRegistry && !contextHost && !hasAwaited(instance!)
  return componentIsSure ? undefined : request
}

const ofComponent = ({ contextHost, homeRegistry }: Situation): Found =>
  contextHost ? undefined : homeRegistry

function madeForServerApp(situation: Situation): Found {
  const { home } = situation
  if (!home || situation.contextHost || (hasDom() && !isRendering(home))) return
  // A tree without an app, in a test, belongs to the test's registry.
  if (installedLast(situation)) return
  onRenderEnd(home.provides, () => detach(home))
  return attach(home, createRegistryState())
}

const installedLast = (situation: Situation): Found =>
  situation.contextHost || situation.home?.app ? undefined : context.installed.at(-1)

const pageDefault = (): Found =>
  hasDom() || context.page?.actsAsPage ? (context.page ??= createRegistryState()) : undefined
