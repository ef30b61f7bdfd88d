// Schemas as plans that any library can build, and values for them with a secret at every depth.
import fc from 'fast-check'

export const SECRET = 'hunter2'

const KEYS = ['id', 'name', 'a"b', 'x y', '0', 'length', 'größe', 'rows']
const TEXTS = ['', 'plain', 'a"b\\c\n', '\u2028é😀', '\ud800', 'x'.repeat(40) + '"']

// JSON Schema has no words for the last four.
const LEAVES = ['number', 'string', 'boolean', 'choice', 'date', 'refined', 'transformed', 'file']

const { plan } = fc.letrec((tie) => {
  const fields = fc.uniqueArray(
    fc.record({ key: fc.constantFrom(...KEYS), plan: tie('plan'), optional: fc.boolean() }),
    { selector: ({ key }) => key, minLength: 1, maxLength: 3 },
  )
  const of = (kind, parts) => fc.record({ kind: fc.constant(kind), ...parts })
  return {
    object: of('object', { fields, style: fc.constantFrom('plain', 'strict', 'refined') }),
    plan: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'plan' },
      { weight: 3, arbitrary: fc.constantFrom(...LEAVES).map((kind) => ({ kind })) },
      { weight: 3, arbitrary: tie('object') },
      ...['array', 'record', 'checkedRecord', 'nullable', 'lazy', 'tree'].map((kind) =>
        of(kind, { plan: tie('object') }),
      ),
      of('tuple', { plans: fc.tuple(tie('object'), tie('object')) }),
      ...['variant', 'union', 'intersection'].map((kind) => of(kind, { plan: tie('plan') })),
    ),
  }
})

/** A plan whose root is an object, and a seed for its value. */
export const cases = fc.record({
  plan: fc.array(plan, { minLength: 1, maxLength: 3 }).map((plans) => ({
    kind: 'object',
    style: 'plain',
    fields: plans.map((plan, at) => ({ key: `f${at}`, plan, optional: false })),
  })),
  seed: fc.noShrink(fc.integer({ min: 1, max: 2 ** 30 })),
})

/** A file is always left out, as JSON cannot hold one: its schema alone is the trap. */
export const isOptional = ({ plan, optional }) => optional || plan.kind === 'file'

const field = (key, plan) => ({ key, plan, optional: false })

/**
 * The members of a variant differ by `tag`, and those of a union only by a refinement of `rank`.
 * Each has a field of its own, in which a value of another member holds the secret.
 */
export const membersOf = ({ kind, plan }) =>
  [0, 1, 2].map((rank) => ({
    kind: 'object',
    style: 'plain',
    rank: kind === 'union' ? rank : undefined,
    fields: [
      kind === 'union'
        ? field('rank', { kind: 'number' })
        : field('tag', { kind: 'literal', value: `t${rank}` }),
      field(`only${rank}`, { kind: 'string' }),
      field('shared', plan),
    ],
  }))

export const halvesOf = ({ plan }) =>
  [field('left', plan), field('right', { kind: 'number' })].map((one) => ({
    kind: 'object',
    style: 'plain',
    fields: [one],
  }))

/** A row as an ORM has it: fields behind getters, and a `toJSON` that tells all. */
function asInstance(fields) {
  const prototype = { toJSON: () => fields }
  for (const key of Object.keys(fields)) {
    Object.defineProperty(prototype, key, { get: () => fields[key] })
  }
  return Object.create(prototype, { cache: { value: SECRET, enumerable: true } })
}

/** A value to give as a `'body'` or a `'reply'`, and the JSON value that may come of it. */
export function valueFor(root, seed, use) {
  const pick = (count) => (seed = (seed * 48271) % 2147483647) % count
  const same = (value) => ({ given: value, kept: value })
  const list = (items) => ({
    given: items.map(({ given }) => given),
    kept: items.map(({ kept }) => kept),
  })
  const entries = (pairs) => ({
    given: Object.fromEntries(pairs.map(([key, { given }]) => [key, given])),
    kept: Object.fromEntries(pairs.map(([key, { kept }]) => [key, kept])),
  })
  const pairsOf = (fields) =>
    fields
      .filter(({ plan, optional }) => plan.kind !== 'file' && (!optional || pick(4) > 0))
      .map(({ key, plan }) => [key, make(plan)])
  function planted(pairs, more = { hash: SECRET, more: { hash: SECRET } }) {
    const { given, kept } = entries(pairs)
    const row = { ...more, ...given }
    return { given: use === 'reply' && pick(4) === 0 ? asInstance(row) : row, kept }
  }

  function make(plan, depth = 0) {
    switch (plan.kind) {
      case 'number':
        return same([0, -1.5, 7, 2 ** 40][pick(4)])
      case 'string':
        return same(TEXTS[pick(TEXTS.length)])
      case 'boolean':
        return same(pick(2) === 0)
      case 'choice':
        return same(['a', 'b"'][pick(2)])
      case 'literal':
        return same(plan.value)
      case 'refined':
        return same('fine')
      case 'transformed':
        return { given: 'loud', kept: 'LOUD' }
      case 'date': {
        const date = new Date(pick(2 ** 30) * 1001)
        return { given: use === 'reply' ? date : date.toJSON(), kept: date.toJSON() }
      }
      case 'object':
        // In a body, a strict object refuses the secret, and nothing else would be tried.
        return planted(
          pairsOf(plan.fields),
          plan.style === 'strict' && use === 'body' ? {} : undefined,
        )
      case 'array':
        return list(Array.from({ length: 1 + pick(2) }, () => make(plan.plan)))
      case 'tuple':
        return list(plan.plans.map((one) => make(one)))
      case 'record':
      case 'checkedRecord': {
        const { given, kept } = entries(
          ['2024-01-01', '2024-01-02'].map((k) => [k, make(plan.plan)]),
        )
        return {
          given: use === 'reply' && pick(3) === 0 ? new Map(Object.entries(given)) : given,
          kept,
        }
      }
      case 'nullable':
        return pick(4) === 0 ? same(null) : make(plan.plan)
      case 'lazy':
        return make(plan.plan)
      case 'tree':
        return planted([
          ['leaf', make(plan.plan)],
          ['kids', list(depth < 2 ? [make(plan, depth + 1)] : [])],
        ])
      case 'intersection':
        return planted(pairsOf(halvesOf(plan).flatMap(({ fields }) => fields)))
      default: {
        const rank = pick(3)
        const pairs = pairsOf(membersOf(plan)[rank].fields)
        if (plan.kind === 'union') pairs[0][1] = same(rank)
        return planted(pairs, { only0: SECRET, only1: SECRET, only2: SECRET, hash: SECRET })
      }
    }
  }
  return make(root)
}
