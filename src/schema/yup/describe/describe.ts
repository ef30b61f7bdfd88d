// Reads Yup's internals, as only `shaped.ts` does besides. What it does not recognise, it leaves to Yup.
import * as yup from 'yup'
import type { FieldNames } from '../../contract.js'
import { parseDate } from '../../text/date.js'
import type {
  Bound,
  Choices,
  Default,
  Description,
  Format,
  Predicate,
  Reference,
  Rule,
  RuleFacts,
  RunTest,
  Scope,
  Transform,
  Wording,
} from './description.js'
import { describeOpaque } from './opaque.js'
import { isShaped } from './has-shape.js'

type Callable = (...args: unknown[]) => unknown

interface YupTest {
  (args: object, panic: (error: unknown) => void, next: Parameters<RunTest>[1]): unknown
  OPTIONS: { name?: string; message: unknown; params?: Record<string, unknown>; test: Callable }
}

interface YupRef {
  key: string
  path: string
  isContext: boolean
  isValue: boolean
  map?: unknown
  getValue(value: unknown, parent: unknown, context: unknown): unknown
}

interface Internals {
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
  }
  tests: YupTest[]
  internalTests: Record<string, YupTest | undefined>
  transforms: Callable[]
  conditions: { refs: YupRef[] }[]
  _whitelist: Set<unknown>
  _blacklist: Set<unknown>
  _typeCheck: (value: unknown) => boolean
  fields?: Record<string, object>
  innerType?: object
  builder?: () => yup.Schema
  _excludedEdges?: object
  resolve(scope: Scope): object
  cast(value: unknown): unknown
}

export function isYupSchema(value: unknown): boolean {
  return Boolean((value as { __isYupSchema__?: unknown } | null | undefined)?.__isYupSchema__)
}

export function isYupRef(value: unknown): boolean {
  return Boolean((value as { __isYupRef?: unknown } | null | undefined)?.__isYupRef)
}

const descriptions = new WeakMap<object, Description>()

/** Describes a Yup schema, `lazy` or reference. The same schema gives the same description. */
export function describe(schema: object): Description {
  let description = descriptions.get(schema)
  if (!description) descriptions.set(schema, (description = read(schema as Internals)))
  return description
}

/** The top-level keys, without the cost of describing their schemas. */
export function yupFieldNames(schema: object): FieldNames {
  const { fields, transforms, conditions } = schema as Partial<Internals>
  const names = Object.keys(fields ?? {})
  return { names, open: !names.length || transforms?.length !== 0 || conditions?.length !== 0 }
}

/** The path of a `file()` in a schema. No `lazy` is called, as what it names may not exist yet. */
export function yupFilePath(schema: object): string[] | undefined {
  const { type, fields, innerType, spec } = schema as Partial<Internals>
  if (type === 'file') return []
  if (innerType) return yupFilePath(innerType)
  for (const [key, inner] of Object.entries(fields ?? spec?.types ?? {})) {
    const path = inner && yupFilePath(inner)
    if (path) return [key, ...path]
  }
  return undefined
}

/** Whether the schema that an absent value is read by has a default. */
export function yupHasDefault(schema: object): boolean {
  return ((schema as Internals).resolve({}) as Partial<Internals>).spec?.default !== undefined
}

// With `map`, in place of `flatMap`, which V8 runs several times slower.
const isPresent = <Item>(item: Item | undefined): item is Item => item !== undefined

function read(schema: Internals): Description {
  if (isYupRef(schema)) return { kind: 'ref', reference: referenceOf(schema) }
  const { type, spec, internalTests } = schema
  const resolve = (scope: Scope) => describe(schema.resolve(scope))
  const label = spec?.label
  const meta = spec?.meta
  if (type === 'lazy') {
    return { kind: 'lazy', schema, label, meta, resolve, constant: constantOf(schema) }
  }
  if (!isRecognised(schema)) return describeOpaque(schema, describe)

  const references = schema.conditions.flatMap(({ refs }) => refs.map(referenceOf))
  const common = {
    kind: type,
    schema,
    label,
    meta,
    spec,
    ownParts: () => ownPartsOf(schema),
    lineage: { family: internalTests.typeError, branch: schema._excludedEdges },
    nullable: spec.nullable,
    optional: spec.optional,
    default: defaultOf(schema),
    strict: spec.strict,
    strip: spec.strip,
    oneOf: choicesOf(internalTests.whiteList, schema._whitelist),
    notOneOf: choicesOf(internalTests.blacklist, schema._blacklist),
    rules: schema.tests.map((test) => ruleOf(test, schema)).filter(isPresent),
    transforms: schema.transforms
      .map((transform) => transformOf(transform, schema))
      .filter(isPresent),
    conditions: schema.conditions.length ? { references, resolve } : undefined,
    typeError: typeErrorOf(internalTests.typeError),
    whenNull: { code: 'nullable', message: internalTests.nullable?.OPTIONS.message },
    whenAbsent: { code: 'optionality', message: internalTests.optionality?.OPTIONS.message },
  }
  return Object.assign(common, contentOf(schema, common.rules))
}

// `length` would not do: it is 0 for `(value = {}) => ...` too.
const TAKES_NOTHING = /^(?:function)?\s*[\w$]*\s*\(\s*\)(?!.*(?:\barguments\b|\[native code]))/s

function constantOf({ builder, spec }: Internals): (() => Description) | undefined {
  if (!builder || !TAKES_NOTHING.test(String(builder))) return undefined
  return () => {
    const built = builder()
    if (!isYupSchema(built)) throw new TypeError('A lazy() function must return a schema')
    return describe(spec.optional ? built.optional() : built)
  }
}

const CALLS_USER = new Set<TransformKind>(['custom', 'compact', 'keys'])

function ownPartsOf(schema: Internals): unknown[] {
  const { type, spec, tests, internalTests, transforms } = schema
  return [
    spec.default,
    type in SAMPLES && type !== 'mixed' ? undefined : schema._typeCheck,
    ...[...Object.values(internalTests), ...tests].map((test) => test?.OPTIONS.message),
    ...tests.map((test) => !stock().tests.has(signatureOf(type, test)) && test.OPTIONS.test),
    ...transforms.filter((transform) => CALLS_USER.has(kindOf(transform, schema))),
  ]
}

function contentOf(schema: Internals, rules: readonly Rule[]) {
  const { type, spec, fields = {} } = schema
  switch (type) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'date':
      return { kind: type } as const
    case 'array':
      return { kind: type, item: schema.innerType && describe(schema.innerType) } as const
    case 'tuple':
      return { kind: type, items: spec.types!.map(describe) } as const
    case 'object': {
      const keys = Object.keys(fields)
      const declares = keys.length > 0
      const closed = spec.noUnknown || rules.some(({ kind }) => kind === 'closed')
      return {
        kind: type,
        fields: keys
          .filter((key) => fields[key] && key !== '__proto__')
          .map((key) => ({ key, description: describe(fields[key]!) })),
        keepsContent: !declares && !closed,
        shaped: declares || isShaped(schema),
        builtWhenAbsent:
          declares && !('default' in spec) && !(spec.optional && schema.internalTests.optionality),
      } as const
    }
    default:
      return { kind: 'mixed', type, isType: (value: unknown) => schema._typeCheck(value) } as const
  }
}

const INTERNAL_TESTS = new Set(['typeError', 'nullable', 'optionality', 'whiteList', 'blacklist'])
const isTest = (test: YupTest) => typeof test?.OPTIONS?.test === 'function'

function isRecognised(schema: Internals): boolean {
  const { type, spec, internalTests } = schema
  return (
    [spec?.nullable, spec?.optional, spec?.strict, spec?.strip].every(
      (flag) => typeof flag === 'boolean',
    ) &&
    Array.isArray(schema.tests) &&
    schema.tests.every(isTest) &&
    Array.isArray(schema.transforms) &&
    Array.isArray(schema.conditions) &&
    schema.conditions.every(({ refs }) => Array.isArray(refs)) &&
    schema._whitelist instanceof Set &&
    schema._blacklist instanceof Set &&
    typeof schema._typeCheck === 'function' &&
    internalTests?.typeError !== undefined &&
    Object.entries(internalTests).every(
      ([name, test]) => !test || (INTERNAL_TESTS.has(name) && isTest(test)),
    ) &&
    (type !== 'object' || typeof schema.fields === 'object') &&
    (type !== 'array' || 'innerType' in schema) &&
    (type !== 'tuple' || Array.isArray(spec.types)) &&
    hasStockMethods(schema)
  )
}

/** A subclass that casts or validates in its own way must be left to do so. */
function hasStockMethods(schema: object): boolean {
  const { type, _cast, _validate } = schema as Record<string, unknown>
  const { methods } = stock()
  const expected = methods.get(type) ?? methods.get('mixed')
  return expected !== undefined && expected[0](_cast) && expected[1](_validate)
}

function referenceOf(reference: unknown): Reference {
  const ref = reference as YupRef
  return {
    key: ref.key,
    target: ref.isContext ? 'context' : ref.isValue ? 'self' : 'sibling',
    head: /[^.[\]'"]+/.exec(ref.path)?.[0] ?? '',
    mapped: ref.map !== undefined,
    get: ({ value, parent, context }) => ref.getValue(value, parent, context),
  }
}

function defaultOf(schema: Internals): Default | undefined {
  const given = schema.spec.default
  if (given === undefined) return undefined
  if (typeof given === 'function') {
    return { computed: true, get: (scope) => given.call(schema, scope) }
  }
  if (typeof given !== 'object' || given === null) return { computed: false, get: () => given }
  // Yup copies a default with the rest of its `spec`.
  return { computed: false, get: () => (schema as unknown as yup.Schema).clone().spec.default }
}

function wordingOf({ OPTIONS: { name, message, params } }: YupTest): Wording {
  return { code: name ?? 'custom', message, params }
}

// Yup's own messages for a wrong type quote the value.
const ECHOES = /but the final value was|tuple value has too few items/
const echoing = new WeakMap<object, boolean>()

function typeErrorOf(test: YupTest | undefined): Wording {
  const message = test?.OPTIONS.message
  if (typeof message !== 'function') return { code: 'typeError', message }
  if (!echoing.has(message)) echoing.set(message, ECHOES.test(String(message)))
  return { code: 'typeError', message: echoing.get(message) ? undefined : message }
}

function choicesOf(test: YupTest | undefined, list: Set<unknown>): Choices | undefined {
  if (!test) return undefined
  const all = [...list]
  return {
    ...wordingOf(test),
    get params() {
      return { values: all.join(', ') }
    },
    values: all.filter((value) => !isYupRef(value)),
    references: all.filter(isYupRef).map(referenceOf),
  }
}

function ruleOf(test: YupTest, schema: Internals): Rule | undefined {
  const facts = factsOf(test, schema)
  return facts && Object.assign(wordingOf(test), facts)
}

function factsOf(test: YupTest, schema: Internals): RuleFacts | undefined {
  const { params = {}, test: check } = test.OPTIONS
  const kind = stock().tests.get(signatureOf(schema.type, test))
  switch (kind) {
    case undefined:
      return { kind: 'custom', run: runnerOf(test, schema) }
    case 'min':
    case 'max':
    case 'length':
    case 'moreThan':
    case 'lessThan': {
      const given = Object.values(params)[0]
      const limit = schema.type === 'date' && !isYupRef(given) ? instantOf(given, schema) : given
      if (typeof limit === 'number') return { kind: 'bound', bound: kind, limit }
      return { kind: isYupRef(limit) ? 'referenceBound' : 'custom', run: runnerOf(test, schema) }
    }
    case 'pattern': {
      const { regex } = params
      if (!(regex instanceof RegExp)) return { kind: 'custom', run: runnerOf(test, schema) }
      const format = stock().formats.get(String(regex))
      return { kind, regex, format, allowsEmpty: check('') === true }
    }
    case 'closed': {
      // `unknown()` adds the same test, switched off in a closure.
      const refuses = check.call({ schema: { fields: {} }, createError: () => false }, { key: 1 })
      return refuses === true ? undefined : { kind }
    }
    case 'integer':
      return { kind }
    default:
      return { kind, holds: check as (value: never) => boolean }
  }
}

function instantOf(limit: unknown, schema: Internals): number {
  if (limit instanceof Date) return limit.getTime()
  return Number((typeof limit === 'string' && parseDate(limit)) || schema.cast(limit))
}

function runnerOf(test: YupTest, schema: Internals): RunTest {
  return ({ value, originalValue, path, key, parent, from }, done, threw) => {
    const options = {
      value,
      originalValue,
      path,
      parent,
      from,
      key: typeof key === 'string' ? key : undefined,
      index: typeof key === 'number' ? key : undefined,
      abortEarly: false,
      disableStackTrace: true,
    }
    const result = test({ value, originalValue, path, options, schema }, threw, done)
    // Yup calls neither function if the message of an asynchronous test throws.
    if (result instanceof Promise) result.catch(threw)
  }
}

function kindOf(transform: Callable, { type }: Internals): TransformKind {
  // Comparing with a few texts is cheaper than hashing this one, which `lazy` does for each value.
  const text = String(transform)
  return stock().transforms.find((one) => one.type === type && one.text === text)?.kind ?? 'custom'
}

function transformOf(transform: Callable, schema: Internals): Transform | undefined {
  const kind = kindOf(transform, schema)
  if (kind === 'conversion') return undefined
  return {
    kind,
    apply: (value, original, scope) => transform.call(schema, value, original, schema, scope),
  }
}

// A name proves nothing, as a user may call their test `min`. Its source text does.
function signatureOf(type: string, { OPTIONS: { test, params = {} } }: YupTest): string {
  return `${type} ${Object.keys(params).join()} ${test}`
}

type TestKind = Bound | Predicate | 'pattern' | 'closed' | 'integer'
type TransformKind = Transform['kind'] | 'conversion'
type Sample = [method: string, args: unknown[], tests: TestKind[], transform?: TransformKind]

const sized = (['min', 'max', 'length'] as const).map((name): Sample => [name, [1], [name]])

const SAMPLES: Record<string, Sample[]> = {
  mixed: [],
  tuple: [],
  string: [
    ...sized,
    ['required', [], ['nonEmpty']],
    ['matches', [/a/], ['pattern']],
    ['datetime', [], ['pattern', 'datetimeOffset', 'datetimePrecision']],
    ['trim', [], ['trimmed'], 'trim'],
    ['lowercase', [], ['lowercase'], 'lowercase'],
    ['uppercase', [], ['uppercase'], 'uppercase'],
    ['ensure', [], [], 'ensure'],
  ],
  number: [
    ...(['min', 'max', 'moreThan', 'lessThan'] as const).map((name): Sample => [name, [1], [name]]),
    ['integer', [], ['integer']],
    ['round', [], [], 'round'],
    ['truncate', [], [], 'round'],
  ],
  boolean: [
    ['isTrue', [], ['isTrue']],
    ['isFalse', [], ['isFalse']],
  ],
  date: [
    ['min', [new Date(0)], ['min']],
    ['max', [new Date(0)], ['max']],
  ],
  array: [
    ...sized,
    ['ensure', [], [], 'ensure'],
    ['compact', [], [], 'compact'],
    ['json', [], [], 'json'],
  ],
  object: [
    ['exact', [], ['closed']],
    ['noUnknown', [], ['closed']],
    ['json', [], [], 'json'],
    ['from', ['a', 'b'], [], 'from'],
    ['transformKeys', [String], [], 'keys'],
  ],
}

type Matcher = (method: unknown) => boolean

interface Stock {
  tests: Map<string, TestKind>
  transforms: { type: string; text: string; kind: TransformKind }[]
  formats: Map<string, Format>
  methods: Map<unknown, [cast: Matcher, validate: Matcher]>
}

let known: Stock | undefined

/** What Yup's own tests and transforms look like, learnt from a sample of each. */
function stock(): Stock {
  if (known) return known
  known = { tests: new Map(), transforms: [], formats: new Map(), methods: new Map() }
  try {
    for (const [type, samples] of Object.entries(SAMPLES)) learn(known, type, samples)
  } catch {
    // With nothing learnt, every schema is opaque.
    known.methods.clear()
  }
  return known
}

function learn({ tests, transforms, formats, methods }: Stock, type: string, samples: Sample[]) {
  const base = (yup[type as 'mixed'] as Callable)() as Internals & Record<string, Callable>
  const sameAs = (own: unknown) => (other: unknown) =>
    typeof other === 'function' && (other === own || String(other) === String(own))
  methods.set(type, [sameAs(base._cast), sameAs(base._validate)])
  for (const transform of base.transforms)
    transforms.push({ type, text: String(transform), kind: 'conversion' })

  // `addMethod` may have replaced a method, but the text of its class still holds the original.
  const sample = (method: string, args: unknown[]) =>
    base[method] && String(base.constructor).includes(String(base[method]))
      ? (base[method](...args) as Internals)
      : undefined

  for (const [method, args, kinds, transform] of samples) {
    const schema = sample(method, args)
    if (schema?.tests.length !== kinds.length) continue
    schema.tests.forEach((test, index) => tests.set(signatureOf(type, test), kinds[index]!))
    if (transform)
      transforms.push({ type, text: String(schema.transforms.at(-1)), kind: transform })
  }
  for (const format of ['email', 'url', 'uuid', 'datetime'] as const) {
    const regex = sample(format, [])?.tests[0]?.OPTIONS.params?.regex
    if (regex) formats.set(String(regex), format)
  }
}
