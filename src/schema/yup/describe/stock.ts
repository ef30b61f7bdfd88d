// Tells Yup's own ("stock") tests and transforms from a user's. A name proves nothing, as a user may
// call their test `min`. Source text does, and it is learnt from the schema's own copy of Yup, which
// may be another version than ours, or minified.
import type { Bound, Format, Predicate, Transform } from './description.js'
import type { Callable, Internals, YupTest } from './internals.js'

type TestKind = Bound | Predicate | 'pattern' | 'closed' | 'integer'
type TransformKind = Transform['kind'] | 'conversion'

/** What is known of one of Yup's classes. */
export interface Stock {
  /** False for `mixed()` and its kin, even if their `type` says `string`. */
  readonly typed: boolean
  /** A schema of the class with nothing added, or else the prototype of all Yup's schemas. */
  readonly bare: Internals
  readonly tests: { readonly text: string; readonly params: string; readonly kind: TestKind }[]
  readonly transforms: { readonly text: string; readonly kind: TransformKind }[]
  readonly formats: Map<RegExp, Format>
  /** Whether the class shows no source text to learn from, as after compiling it for ES5. */
  unreadable?: boolean
}

type Sample = [method: string, args: unknown[], tests: TestKind[], transform?: TransformKind]

const sized = (['min', 'max', 'length'] as const).map((name): Sample => [name, [1], [name]])

/** For each type, a method that only Yup's class for it has, and calls to learn from. */
const CLASSES: Record<string, [mark: string, ...samples: Sample[]]> = {
  tuple: ['_cast'],
  string: [
    'matches',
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
    'moreThan',
    ...(['min', 'max', 'moreThan', 'lessThan'] as const).map((name): Sample => [name, [1], [name]]),
    ['integer', [], ['integer']],
    ['round', [], [], 'round'],
    ['truncate', [], [], 'round'],
  ],
  boolean: ['isTrue', ['isTrue', [], ['isTrue']], ['isFalse', [], ['isFalse']]],
  date: ['prepareParam', ['min', [new Date(0)], ['min']], ['max', [new Date(0)], ['max']]],
  array: [
    'compact',
    ...sized,
    ['ensure', [], [], 'ensure'],
    ['compact', [], [], 'compact'],
    ['json', [], [], 'json'],
  ],
  object: [
    'noUnknown',
    ['exact', [], ['closed']],
    ['noUnknown', [], ['closed']],
    ['json', [], [], 'json'],
    ['from', ['a', 'b'], [], 'from'],
    ['transformKeys', [String], [], 'keys'],
  ],
}

const stocks = new WeakMap<object, Map<string, Stock | undefined>>()

/** The stock of the Yup class that a schema is of, or extends. Nothing if it cannot be learnt. */
export function stockOf(schema: Internals): Stock | undefined {
  const prototype = Object.getPrototypeOf(schema) as object
  let byType = stocks.get(prototype)
  if (!byType) stocks.set(prototype, (byType = new Map<string, Stock | undefined>()))
  if (!byType.has(schema.type)) {
    try {
      byType.set(schema.type, learn(prototype, schema.type))
    } catch {
      // The schema is then left to Yup.
      byType.set(schema.type, undefined)
    }
  }
  return byType.get(schema.type)
}

function learn(prototype: object, type: string): Stock {
  let [base, root] = [prototype, prototype]
  while (!Object.hasOwn(root, '__isYupSchema__')) {
    ;[base, root] = [root, Object.getPrototypeOf(root) as object]
  }
  const [mark, ...samples] = Object.hasOwn(CLASSES, type) ? CLASSES[type]! : []
  const typed = mark !== undefined && base !== root && Object.hasOwn(base, mark)
  const bare = typed ? new (base.constructor as new () => Internals)() : (root as Internals)
  const stock: Stock = { typed, bare, tests: [], transforms: [], formats: new Map() }
  if (!typed) return stock

  const source = String(base.constructor)
  stock.unreadable = !source.startsWith('class')
  const sample = (name: string, args: unknown[]) => {
    const method = (bare as unknown as Record<string, Callable | undefined>)[name]
    // `addMethod` may have replaced a method, but the text of its class still holds the original.
    const isOriginal = method && source.includes(String(method))
    return isOriginal ? (method.apply(bare, args) as Internals) : undefined
  }
  for (const conversion of bare.transforms) {
    stock.transforms.push({ text: String(conversion), kind: 'conversion' })
  }
  for (const [method, args, kinds, kind] of samples) {
    const schema = sample(method, args)
    if (schema?.tests.length !== kinds.length) continue
    stock.tests.push(
      ...schema.tests.map((test, at) => ({ ...signatureOf(test), kind: kinds[at]! })),
    )
    if (kind) stock.transforms.push({ text: String(schema.transforms.at(-1)), kind })
  }
  for (const format of ['email', 'url', 'uuid', 'datetime'] as const) {
    const regex = sample(format, [])?.tests[0]?.OPTIONS.params?.regex
    if (regex) stock.formats.set(regex as RegExp, format)
  }
  return stock
}

function signatureOf({ OPTIONS: { test, params } }: YupTest) {
  return { text: String(test), params: params ? Object.keys(params).join() : '' }
}

// These compare with a few texts. Hashing would cost more, and `lazy` pays it for each value.

export function testKindOf(test: YupTest, { tests }: Stock): TestKind | undefined {
  const { text, params } = signatureOf(test)
  return tests.find((one) => one.text === text && one.params === params)?.kind
}

export function transformKindOf(transform: Callable, { transforms }: Stock): TransformKind {
  const text = String(transform)
  return transforms.find((one) => one.text === text)?.kind ?? 'custom'
}

export function formatOf(regex: RegExp, { formats }: Stock): Format | undefined {
  for (const [own, format] of formats) {
    if (own.source === regex.source && own.flags === regex.flags) return format
  }
  return undefined
}
