// The private members of Yup 1.x that this folder reads. No other folder knows of them.
import type { Scope, TestError } from './description.js'

export type Callable = (...args: unknown[]) => unknown

export interface YupTest {
  (args: object, panic: (error: unknown) => void, next: (error: TestError | null) => void): unknown
  OPTIONS: {
    name?: string
    message: unknown
    params?: Record<string, unknown>
    test: Callable
    /** Set on the tests of `yupera/yup`. */
    facts?: unknown
  }
}

export interface YupRef {
  key: string
  path: string
  isContext: boolean
  isValue: boolean
  map?: unknown
  getValue(value: unknown, parent: unknown, context: unknown): unknown
}

export interface Internals {
  type: string
  spec: {
    nullable: boolean
    optional: boolean
    strict: boolean
    strip: boolean
    noUnknown?: boolean
    default?: unknown
    label?: string
    meta?: Record<string, unknown>
    types?: object[]
    /** Set by `literal()`. */
    literal?: boolean
  }
  tests: YupTest[]
  internalTests: Record<string, YupTest | undefined>
  transforms: Callable[]
  conditions: { refs: YupRef[] }[]
  _whitelist: Set<unknown>
  _blacklist: Set<unknown>
  _typeCheck: (value: unknown) => boolean
  _cast: unknown
  _validate: unknown
  _sortErrors?: unknown
  _excludedEdges?: object
  fields?: Record<string, object>
  innerType?: object
  builder?: () => { optional(): object }
  resolve(scope: Scope): object
  cast(value: unknown): unknown
  clone(): Internals
}

export function isYupSchema(value: unknown): boolean {
  return Boolean((value as { __isYupSchema__?: unknown } | null | undefined)?.__isYupSchema__)
}

export function isYupRef(value: unknown): boolean {
  return Boolean((value as { __isYupRef?: unknown } | null | undefined)?.__isYupRef)
}

const INTERNAL_TESTS = new Set(['typeError', 'nullable', 'optionality', 'whiteList', 'blacklist'])
const isTest = (test: YupTest) => typeof test?.OPTIONS?.test === 'function'

/** Whether the members that every schema has are as `Internals` says. */
export function hasKnownInternals(schema: Internals): boolean {
  const { spec, internalTests } = schema
  return (
    typeof spec?.nullable === 'boolean' &&
    typeof spec.optional === 'boolean' &&
    typeof spec.strict === 'boolean' &&
    typeof spec.strip === 'boolean' &&
    Array.isArray(schema.tests) &&
    schema.tests.every(isTest) &&
    Array.isArray(schema.transforms) &&
    Array.isArray(schema.conditions) &&
    schema.conditions.every(({ refs }) => Array.isArray(refs)) &&
    schema._whitelist instanceof Set &&
    schema._blacklist instanceof Set &&
    typeof schema._typeCheck === 'function' &&
    typeof schema._cast === 'function' &&
    internalTests?.typeError !== undefined &&
    Object.keys(internalTests).every(
      (name) => !internalTests[name] || (INTERNAL_TESTS.has(name) && isTest(internalTests[name])),
    )
  )
}
