import type { Problem } from '../reply/problem.js'
import type { BuiltRoute } from '../route/declaration.js'
import { warnOfMistakes } from '../route/warnings.js'
import { toSchema } from '../schema/codec.js'
import type { Schema } from '../schema/types.js'
import type { Context } from '../step/context/context.js'
import { assertLimit, DEFAULT_LIMITS, type Limits } from '../exchange/limits.js'
import { type Settings } from '../exchange/route-settings.js'
import type { StepDefinition } from '../step/definition.js'
import type { Cors } from './cors.js'

export interface RouterSettings extends Settings {
  readonly cors: Cors | undefined
  /** What `.use` has added, outermost router first. */
  readonly steps: readonly StepDefinition[]
}

/** What one router says itself. The rest comes from the routers around it. */
export type OwnSettings = Partial<Omit<RouterSettings, 'limits'>> & { limits?: Partial<Limits> }

/** What a router is at run time. */
export interface RouterConfig {
  readonly items: readonly (BuiltRoute | RouterConfig)[]
  readonly prefix: string
  readonly own: OwnSettings
}

/** The key of a `RouterConfig` on a router's public value. */
export const ROUTER = Symbol.for('yupera.router')

export const DEFAULT_SETTINGS: RouterSettings = {
  invalidStatus: 400,
  errorFormat: undefined,
  forward: false,
  logger: undefined,
  limits: DEFAULT_LIMITS,
  overrides: new Map(),
  cors: undefined,
  steps: [],
}

/** `inner` over `outer`, setting by setting. */
export function mergeSettings<Outer extends OwnSettings>(outer: Outer, inner: OwnSettings): Outer {
  return {
    ...outer,
    ...inner,
    limits: { ...outer.limits, ...inner.limits },
    steps: [...(outer.steps ?? []), ...(inner.steps ?? [])],
    overrides: new Map([...(outer.overrides ?? []), ...(inner.overrides ?? [])]),
  }
}

export interface ErrorOptions {
  invalidStatus?: number
  schema?: Schema
  format?: (problem: Problem, context: Context) => unknown
  forward?: boolean
}

export function errorSettings({
  invalidStatus,
  schema,
  format,
  forward,
}: ErrorOptions): OwnSettings {
  if (invalidStatus !== undefined && invalidStatus !== 400 && invalidStatus !== 422) {
    throw new TypeError(`.errors(): invalidStatus is 400 or 422, not ${invalidStatus}.`)
  }
  if ((schema || format) && typeof format !== 'function') {
    throw new TypeError(
      '.errors(): give a format function, to build the body that schema describes.',
    )
  }
  warnOfMistakes('.errors()', [], [{ schema }])
  return {
    ...(invalidStatus !== undefined && { invalidStatus }),
    ...(forward !== undefined && { forward }),
    ...(format && { errorFormat: { format, schema: schema && toSchema(schema) } }),
  }
}

export function limitSettings(given: Partial<Limits>): OwnSettings {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined)
  for (const [name, value] of entries) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      const known = Object.keys(DEFAULT_LIMITS).join(', ')
      throw new TypeError(`.limits(): there is no limit "${name}", only: ${known}.`)
    }
    assertLimit(`.limits(): ${name}`, value)
  }
  return { limits: Object.fromEntries(entries) }
}
