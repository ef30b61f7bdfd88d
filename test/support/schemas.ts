// Generates Yup schemas, each with values that are valid, or nearly so.
import fc from 'fast-check'
import * as yup from 'yup'
import { day, decimal, literal, patch, record, union, variant } from 'yupera/yup'

export interface Sample {
  schema: yup.ISchema<unknown>
  /** How the schema was built, for the report of a failure. */
  source: string
  /** JSON values that the schema should mostly accept. `undefined` means absent. */
  valid: fc.Arbitrary<unknown>
  /** The same, but any part may be just out of bounds, of another type, or undeclared. */
  nearlyValid: fc.Arbitrary<unknown>
  /** The paths in a clean value that the schema does not declare. */
  undeclared: (value: unknown) => string[]
}

export interface Features {
  /** Tests, transforms, `when`, `lazy` and `ref`: what JSON Schema cannot express. On by default. */
  custom?: boolean
  /** Tests that return a promise. Off by default. */
  async?: boolean
  /** Where yupera differs from Yup on purpose, such as `strict()` with a default. On by default. */
  differences?: boolean
  depth?: number
}

/** Counts the calls of all generated tests. */
export const calls = { tests: 0 }

type Loose = any // eslint-disable-line @typescript-eslint/no-explicit-any
type Step = [source: string, apply: (schema: Loose) => Loose]

const show = (value: unknown) => (value instanceof RegExp ? String(value) : JSON.stringify(value))
const call = (method: string, ...args: unknown[]): Step => [
  `.${method}(${args.map(show).join(', ')})`,
  (schema) => schema[method](...args),
]
const withSteps = (sample: Sample, steps: Step[]): Sample => ({
  ...sample,
  schema: steps.reduce((schema, [, apply]) => apply(schema), sample.schema),
  source: sample.source + steps.map(([source]) => source).join(''),
})
const mostly = <Value>(usual: fc.Arbitrary<Value>, rare: fc.Arbitrary<Value>, weight = 6) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 })
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

const HOSTILE = ['a"b', 'a\\', '${x}', "');throw 1;//", '`', 'a\nb', '\u2028', 'é/~', 'x y']
const KEYS = ['id', 'name', 'tags', 'kind', 'size', 'at', '0', ...HOSTILE]
const UNKNOWN_KEYS = ['secret', 'extra', 'constructor', 'toString', '__proto__', 'toJSON']

const junk: fc.Arbitrary<unknown> = fc.oneof(
  fc.constantFrom(undefined, null, '', ' ', 0, -1, 1.5, true, false, '1', 'true', 'x', 2 ** 53),
  fc
    .constantFrom('[]', '{}', '[5]', '["a"]', '{"toString":1}', '{"secret":1}', '[null]')
    .map((text) => JSON.parse(text)),
)

const UUID = '3f2504e0-4f89-41d3-9a0c-0305e82c3301'
const DAYS = ['2024-02-29T12:00:00.000Z', '2025-01-01T00:00:00Z', '2024-06-01T10:00:00.500+02:00']

type Leaf = [type: string, steps: Step[], valid: unknown[], near: unknown[]]

// prettier-ignore
const LEAVES: Leaf[] = [
  ['string', [], ['a', 'Ada', '\ud800', '😀', '\u0000', ...HOSTILE], ['', 5, true]],
  ['string', [call('min', 2), call('max', 4)], ['ab', 'a"cd'], ['a', 'abcde', '', 123]],
  ['string', [call('length', 3, 'not "3" \\ `${length}` ${path}')], ['abc'], ['ab', 'abcd']],
  ['string', [call('email')], ['a@example.com'], ['a@', '', 'a b@example.com']],
  ['string', [call('url')], ['https://example.com/a?b=c'], ['example.com', 'http://a', '']],
  ['string', [call('uuid')], [UUID, UUID.toUpperCase()], [UUID.slice(1), '']],
  ['string', [call('datetime')], DAYS.slice(0, 2), [DAYS[2], '2024-02-29', '']],
  ['string', [call('datetime', { allowOffset: true, precision: 3 })], [DAYS[2]], DAYS],
  ['string', [call('matches', /^[a-c]+$/g)], ['a', 'cab'], ['d', '', 'aB']],
  ['string', [call('matches', /^a/, { excludeEmptyString: true }), call('matches', /z$|^$/)], ['az'], ['', 'a', 'z']],
  ['string', [call('oneOf', ['red', 'green'])], ['red', 'green'], ['Red', '']],
  ['string', [call('oneOf', HOSTILE)], HOSTILE, ['a']],
  ['string', [call('notOneOf', ['root', null])], ['ada'], ['root']],
  ['string', [call('trim'), call('min', 2)], ['ab'], [' a ', ' ab', '  ']],
  ['string', [call('lowercase')], ['ab'], ['AB']],
  ['string', [call('trim'), call('uppercase'), call('oneOf', ['A'])], ['A'], [' a ', 'b']],
  ['number', [], [0, 1, -2.5, 1e21, 1e-7], ['5', '-1.5e3', 'five', '']],
  ['number', [call('integer'), call('min', 1), call('max', 10)], [1, 5, 10], [0, 11, 1.5, '10']],
  ['number', [call('positive'), call('lessThan', 1)], [0.5, 0.001], [0, 1]],
  ['number', [call('oneOf', [1, 2, 3])], [1, 3], [4, '2']],
  ['number', [call('round'), call('max', 3)], [1, 3], [3.4, 3.5]],
  ['number', [call('truncate')], [1, -7], [1.9, '2.5']],
  ['boolean', [], [true, false], ['true', 'FALSE', 0, 1, 'on', 2]],
  ['boolean', [call('isTrue')], [true], [false, 'true']],
  ['date', [], DAYS, ['never', '']],
  ['date', [call('min', new Date(DAYS[0]!)), call('max', DAYS[1])], DAYS, ['2024-02-29T11:59:59.999Z', '2025-01-01T00:00:00.001Z']],
  ['day', [], ['2024-02-29', '0001-01-01', '9999-12-31'], ['2023-02-29', '2024-04-31', '2024-1-1', DAYS[0], '']],
  ['day', [call('min', '2024-02-29'), call('max', '2024-03-01')], ['2024-02-29', '2024-03-01'], ['2024-02-28', '2024-03-02']],
  ['decimal', [], ['0', '-1.50', '12345678901234567890.123456789'], ['1.', '.5', '1e3', '+1', 1.5, '']],
  ['money', [call('min', 0), call('max', '99.99')], ['0', '0.5', '99.99'], ['-0.01', '100', '1.001']],
  ['yes', [], ['yes'], ['no', 'Yes']],
  ['two', [], [2], ['2', 3]],
  ['mixed', [], [1, 'a', { any: [1, { thing: null }] }], [false]],
  ['mixed', [call('oneOf', [1, 'a'])], [1, 'a'], ['1']],
  ['object', [], [{}, { any: { thing: 1 } }], []],
  ['array', [call('max', 2)], [[], [1, { any: 1 }]], [[1, 2, 3]]],
]

const OWN: Record<string, [source: string, make: () => unknown]> = {
  day: ['day()', day],
  decimal: ['decimal()', decimal],
  money: ['decimal({ scale: 2 })', () => decimal({ scale: 2 })],
  yes: ["literal('yes')", () => literal('yes')],
  two: ['literal(2)', () => literal(2)],
}

function leaf([type, steps, valid, near]: Leaf): Sample {
  const good = fc.constantFrom(...valid)
  const bad = near.length ? mostly(fc.constantFrom(...near), junk, 2) : junk
  const [source, make] = OWN[type] ?? [`${type}()`, (yup as Loose)[type]]
  const base = { schema: make() as Loose, source, valid: good, nearlyValid: mostly(good, bad, 3) }
  return withSteps({ ...base, undeclared: () => [] }, steps)
}

// A third of all values fail it, whatever their type.
const isLucky = (value: unknown) => {
  calls.tests++
  return (JSON.stringify(value)?.length ?? 1) % 3 !== 0
}

function decorated(base: fc.Arbitrary<Sample>, features: Required<Features>) {
  const extras: Step[] = [call('label', 'A "label" ${x}'), call('strict')]
  if (features.custom) {
    extras.push(
      ['.test(isLucky)', (schema) => schema.test('min', 'unlucky `${path}`', isLucky)],
      [
        '.transform(nullToAbsent)',
        (schema) => schema.transform((value: unknown) => value ?? undefined),
      ],
    )
  }
  if (features.async) {
    extras.push([
      '.test(async isLucky)',
      (schema) => schema.test('slow', async (value: unknown) => isLucky(value)),
    ])
  }
  const presence = fc.constantFrom(
    'required',
    'required',
    'defined',
    'optional',
    'nullable',
    'notRequired',
    'default',
    '',
  )
  const extra = mostly(fc.constant<Step[]>([]), fc.subarray(extras, { maxLength: 2 }), 3)

  return fc.tuple(base, presence, extra, fc.nat()).map(([sample, method, chosen, seed]): Sample => {
    const { type } = sample.schema as yup.Schema
    const steps = chosen.filter(([source]) => features.differences || source !== '.strict()')
    if (method === 'default') {
      const [value] = fc.sample(sample.valid, { seed, numRuns: 1 })
      const fallback = type === 'date' ? new Date(value as string) : value
      steps.unshift(
        seed % 3
          ? call('default', fallback)
          : [
              `.default(() => ${show(fallback)})`,
              (schema) => schema.default(() => structuredClone(fallback)),
            ],
      )
    } else if (method) {
      steps.unshift(call(method))
    }
    const others: unknown[] = []
    if (['optional', 'notRequired', 'default'].includes(method)) others.push(undefined)
    if (['nullable', 'notRequired'].includes(method)) others.push(null)
    const orOthers = (values: fc.Arbitrary<unknown>) =>
      others.length ? mostly(values, fc.constantFrom(...others), 3) : values
    return withSteps(
      { ...sample, valid: orOthers(sample.valid), nearlyValid: orOthers(sample.nearlyValid) },
      steps,
    )
  })
}

function objectOf(fields: [string, Sample][]): Sample {
  const record = (pick: 'valid' | 'nearlyValid') =>
    fc
      .tuple(...fields.map(([, sample]) => sample[pick]))
      .map((values) =>
        fields.flatMap(([key], index) =>
          values[index] === undefined ? [] : [[key, values[index]] as const],
        ),
      )
  const unknown = fc.array(
    fc.tuple(fc.constantFrom(...UNKNOWN_KEYS), fc.constantFrom<unknown>('leak', { id: 1 })),
    { maxLength: 2 },
  )
  const declared = new Map(fields)
  return {
    schema: yup.object(Object.fromEntries(fields.map(([key, { schema }]) => [key, schema]))),
    source: `object({ ${fields.map(([key, { source }]) => `${show(key)}: ${source}`).join(', ')} })`,
    valid: record('valid').map((entries) => Object.fromEntries(entries)),
    nearlyValid: mostly<unknown>(
      fc.tuple(record('nearlyValid'), unknown).map((lists) => Object.fromEntries(lists.flat())),
      junk,
      12,
    ),
    undeclared: (value) =>
      Object.entries(isRecord(value) ? value : {}).flatMap(
        ([key, inner]) =>
          declared
            .get(key)
            ?.undeclared(inner)
            .map((path) => `${key}/${path}`) ?? [key],
      ),
  }
}

// JSON has no absent item.
const present = (values: fc.Arbitrary<unknown>, fallback: unknown = null) =>
  values.map((value) => value ?? fallback)
const defined = (values: fc.Arbitrary<unknown>) => values.filter((value) => value !== undefined)

function arrayOf(item: Sample, minLength = 0): Sample {
  return {
    schema: yup.array(item.schema),
    source: `array(${item.source})`,
    valid: fc.array(defined(item.valid), { minLength, maxLength: 3 }),
    nearlyValid: mostly<unknown>(fc.array(present(item.nearlyValid), { maxLength: 4 }), junk),
    undeclared: (value) => (Array.isArray(value) ? value.flatMap(item.undeclared) : []),
  }
}

function tupleOf(items: Sample[]): Sample {
  return {
    schema: yup.tuple(items.map(({ schema }) => schema) as Loose),
    source: `tuple([${items.map(({ source }) => source).join(', ')}])`,
    valid: fc.tuple(...items.map(({ valid }) => defined(valid))),
    nearlyValid: mostly<unknown>(
      fc.tuple(...items.map(({ nearlyValid }) => present(nearlyValid))),
      junk,
    ),
    undeclared: (value) =>
      Array.isArray(value) ? items.flatMap((item, index) => item.undeclared(value[index])) : [],
  }
}

function lazyOf(sample: Sample): Sample {
  return {
    ...sample,
    schema: yup.lazy(() => sample.schema),
    source: `lazy(() => ${sample.source})`,
  }
}

function recordOf(item: Sample, limited: boolean): Sample {
  const entries = (
    values: fc.Arbitrary<unknown>,
    keys: string[],
    minLength: number,
    maxLength: number,
  ) =>
    fc
      .uniqueArray(fc.tuple(fc.constantFrom(...keys), values), {
        minLength,
        maxLength,
        selector: ([key]) => key,
      })
      .map((all) => Object.fromEntries(all))
  const keys = limited ? ['id', 'at', '0'] : [...KEYS, 'constructor', 'a.b']
  const sample = {
    schema: record(item.schema, limited ? yup.string().max(2) : undefined),
    source: `record(${item.source}${limited ? ', string().max(2)' : ''})`,
    valid: entries(defined(item.valid), keys, Number(limited), 2),
    nearlyValid: mostly<unknown>(
      entries(present(item.nearlyValid), [...keys, 'name', '__proto__'], 0, 3),
      junk,
    ),
    undeclared: (value: unknown) =>
      isRecord(value) ? Object.values(value).flatMap(item.undeclared) : [],
  }
  return withSteps(sample, limited ? [call('min', 1), call('max', 2)] : [])
}

const isPresent = (value: unknown) => value !== undefined && value !== null

/** A nearly valid value may have the fields of two members at once. */
function valuesOfAny(members: Sample[]): Pick<Sample, 'valid' | 'nearlyValid'> {
  const valid = fc.oneof(...members.map((member) => member.valid.filter(isPresent)))
  const near = fc.oneof(...members.map((member) => member.nearlyValid))
  const merged = fc
    .tuple(valid, valid)
    .map(([one, other]) => (isRecord(one) && isRecord(other) ? { ...other, ...one } : one))
  return { valid, nearlyValid: fc.oneof(near, merged) }
}

function variantOf(shapes: [string, Sample][][], tags: unknown[]): Sample {
  const members = shapes.map((fields, index) => {
    const tag = tags[index]
    const field = {
      schema: literal(tag as string),
      source: `literal(${show(tag)})`,
      valid: fc.constant(tag),
      nearlyValid: mostly(fc.constantFrom(tag, tag, String(tag)), junk),
      undeclared: () => [],
    }
    return objectOf([['type', field], ...fields])
  })
  return {
    schema: variant(
      'type' as never,
      members.map(({ schema }) => schema as Loose),
    ),
    source: `variant('type', [${members.map(({ source }) => source).join(', ')}])`,
    ...valuesOfAny(members),
    undeclared: (value) =>
      isRecord(value) ? (members[tags.indexOf(value.type)]?.undeclared(value) ?? ['type']) : [],
  }
}

function unionOf(members: Sample[]): Sample {
  // A member of another type finds nothing undeclared, and so must not be asked.
  const couldGive = (value: unknown) => (member: Sample) =>
    (member.schema as yup.Schema).resolve({ value }).isType(value)
  return {
    schema: union(members.map(({ schema }) => schema)),
    source: `union([${members.map(({ source }) => source).join(', ')}])`,
    ...valuesOfAny(members),
    undeclared(value) {
      const lists = members.filter(couldGive(value)).map((member) => member.undeclared(value))
      return lists.find((list) => !list.length) ?? lists[0] ?? []
    },
  }
}

function patchOf(sample: Sample): Sample {
  const some = (values: fc.Arbitrary<unknown>) =>
    fc
      .tuple(values, fc.nat())
      .map(([value, bits]) =>
        isRecord(value)
          ? Object.fromEntries(Object.entries(value).filter((_, at) => (bits >> at) & 1))
          : value,
      )
  return {
    ...sample,
    schema: patch(sample.schema as Loose) as Loose,
    source: `patch(${sample.source})`,
    valid: some(sample.valid),
    nearlyValid: some(sample.nearlyValid),
  }
}

/** A variant that holds itself, through a record. Its values are two levels deep at most. */
function treeOf(item: Sample): Sample {
  const level = (child: Sample) =>
    variantOf([[['item', item]], [['children', recordOf(child, false)]]], ['leaf', 'node'])
  const shallow = level(variantOf([[['item', item]]], ['leaf']))
  const tree: Sample = level({
    ...shallow,
    schema: yup.lazy(() => tree.schema),
    source: 'lazy(() => itself)',
    undeclared: (value) => tree.undeclared(value),
  })
  return tree
}

/** Fields that depend on one another. */
function related(sample: Sample): [string, Sample][][] {
  const flag = leaf(['boolean', [], [true, false], ['true']])
  const small = leaf(['number', [], [1, 2], ['3', 9]])
  const when = (key: string, is: unknown, method: string): Step => [
    `.when(${show(key)}, { is: ${is}, then: ${method} })`,
    (schema) => schema.when(key, { is, then: (inner: Loose) => inner[method]() }),
  ]
  const atLeastLow: Step = [".min(ref('low'))", (schema) => schema.min(yup.ref('low'))]
  const copy = { ...small, schema: yup.ref('low') as Loose, source: "ref('low')" }
  return [
    [
      ['needed', withSteps(sample, [when('flag', true, 'required')])],
      ['flag', flag],
    ],
    [
      ['hidden', withSteps(sample, [when('flag', true, 'strip')])],
      ['flag', flag],
    ],
    [
      ['high', withSteps(small, [atLeastLow])],
      ['low', small],
    ],
    [
      ['copy', copy],
      ['low', small],
    ],
  ]
}

/** Any schema: a scalar, an object, a list, or one of `yupera/yup`. */
export function samples(options: Features = {}): fc.Arbitrary<Sample> {
  const features = { custom: true, async: false, differences: true, depth: 3, ...options }
  const plain = concrete(features)
  return features.custom ? mostly(plain, plain.map(lazyOf), 10) : plain
}

function concrete(features: Required<Features>): fc.Arbitrary<Sample> {
  const leaves = decorated(fc.constantFrom(...LEAVES).map(leaf), features)
  if (features.depth === 0) return leaves
  const inner = samples({ ...features, depth: features.depth - 1 })
  const bounded = (item: Sample) => withSteps(arrayOf(item, 1), [call('min', 1), call('max', 3)])
  const lists = fc.oneof(
    inner.map((item) => arrayOf(item)),
    inner.map(bounded),
    fc.array(inner, { minLength: 1, maxLength: 3 }).map(tupleOf),
  )
  return fc.oneof(
    { arbitrary: leaves, weight: 4 },
    { arbitrary: decorated(objectSamples(features), features), weight: 2 },
    { arbitrary: decorated(lists, features), weight: 1 },
    { arbitrary: decorated(composites(features, inner), features), weight: 2 },
  )
}

const TAGS = [
  ['cat', 'a"b', ''],
  [1, 2, 3],
  [true, false, 'other'],
]

function composites(
  features: Required<Features>,
  inner: fc.Arbitrary<Sample>,
): fc.Arbitrary<Sample> {
  const shapes = fc.array(fieldsOf(inner, 0), { minLength: 1, maxLength: 3 })
  const objects = fieldsOf(inner, 1).map(objectOf)
  // Plain Yup keeps the keys of another member, and takes no text for a date as it is.
  const scalars = fc.constantFrom(
    ...LEAVES.filter(([type]) => !['date', 'mixed', 'object', 'array'].includes(type)),
  )
  const members = features.differences ? fc.oneof(inner, objects) : scalars.map(leaf)
  return fc.oneof(
    fc.tuple(shapes, fc.constantFrom(...TAGS)).map(([all, tags]) => variantOf(all, tags)),
    fc.tuple(inner, fc.boolean()).map(([item, limited]) => recordOf(item, limited)),
    fc.array(members, { minLength: 1, maxLength: 3 }).map(unionOf),
    objects.map(patchOf),
    ...(features.custom ? [inner.map(treeOf)] : []),
  )
}

function fieldsOf(
  values: fc.Arbitrary<Sample>,
  minLength: number,
): fc.Arbitrary<[string, Sample][]> {
  return fc.uniqueArray(fc.tuple(fc.constantFrom(...KEYS), values), {
    minLength,
    maxLength: minLength + 3,
    selector: ([key]) => key,
  })
}

/** An object schema with at least one field. */
export function objectSamples(options: Features = {}): fc.Arbitrary<Sample> {
  const features = { custom: true, async: false, differences: true, depth: 3, ...options }
  const inner = { ...features, depth: features.depth - 1 }
  const fields = fieldsOf(samples(inner), 1)
  const none = fc.constant<[string, Sample][]>([])
  const pairs = fc
    .tuple(concrete(inner), fc.nat(3))
    .map(([sample, index]) => related(sample)[index]!)
  const closings = features.differences
    ? [call('exact'), call('noUnknown')]
    : [call('stripUnknown')]
  const closing = mostly(
    fc.constant<Step[]>([]),
    fc.subarray(closings, { minLength: 1, maxLength: 1 }),
  )
  return fc
    .tuple(fields, features.custom ? mostly(none, pairs, 4) : none, closing)
    .map(([own, more, steps]) => withSteps(objectOf([...own, ...more]), steps))
}

/** A schema with `count` values for it, half of them only nearly valid. Prints as its source. */
export function withValues(schemas: fc.Arbitrary<Sample>, count: number) {
  return schemas.chain((sample) =>
    fc
      .array(fc.oneof(sample.valid, sample.nearlyValid), { minLength: count, maxLength: count })
      .map((values) => ({ ...sample, values, [fc.toStringMethod]: () => sample.source })),
  )
}

/** A JSON value as a text source would hand it over: every leaf a string. */
export function asText(value: unknown): unknown {
  if (value === undefined) return undefined
  if (Array.isArray(value))
    return value.length === 1 && typeof value[0] !== 'object' ? asText(value[0]) : value.map(asText)
  if (!isRecord(value)) return String(value ?? '')
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, asText(inner)]))
}
