import {
  ANY,
  lazyShape,
  list,
  object,
  variantsOf,
  type Field,
  type ListVariant,
  type ObjectVariant,
  type Shape,
  type Test,
  type Variant,
} from './shape.js'

type Join = (shapes: readonly Shape[]) => Shape

const union: Join = (shapes) => lazyShape(() => [...new Set(variantsOf(shapes))])

const intersection: Join = (shapes) =>
  lazyShape(
    () => intersect(shapes.map((shape) => shape.variants())),
    shapes.find((shape) => shape.fallback)?.fallback,
  )

/** The variants of a value that has to match every part. */
export function intersect(parts: readonly (readonly Variant[])[]): readonly Variant[] {
  return parts.reduce(
    (left, right) => left.flatMap((one) => right.flatMap((other) => both(one, other))),
    ANY.variants(),
  )
}

function both(one: Variant, other: Variant): Variant[] {
  if (one.kind === 'any' || one.kind === 'opaque') return [other]
  if (other.kind === 'any' || other.kind === 'opaque') return [one]
  if (one.kind === 'object' || other.kind === 'object') {
    if (one.kind !== 'object' || other.kind !== 'object') return []
    return [{ ...joinObjects([one, other], true), test: bothTests(one.test, other.test) }]
  }
  if (one.kind === 'list' && other.kind === 'list') {
    return [{ ...joinLists([one, other], intersection), test: bothTests(one.test, other.test) }]
  }
  return [other.kind === 'literal' ? other : one]
}

export function bothTests(one: Test | undefined, other: Test | undefined): Test | undefined {
  return one && other ? (value) => one(value) && other(value) : (one ?? other)
}

/** One object with the fields of them all, for a value that matches `all` of them, or any one. */
export function joinObjects(objects: readonly ObjectVariant[], all = false): ObjectVariant {
  const join = all ? intersection : union
  const fields = new Map<string, Field>()
  for (const key of new Set(objects.flatMap((one) => [...one.fields.keys()]))) {
    const found = objects.flatMap((one) => one.fields.get(key) ?? [])
    const shapes = found.map(({ shape }) => shape)
    fields.set(key, {
      shape: shapes.length === 1 ? shapes[0]! : join(shapes),
      required: all && found.some(({ required }) => required),
    })
  }
  const kept = objects.flatMap(({ rest }) => (typeof rest === 'object' ? rest : []))
  const closed = objects.some(({ rest }) => rest === 'reject') ? 'reject' : 'drop'
  const patterns = objects.flatMap((one) => one.patterns)
  return object(fields, kept.length ? join(kept) : closed, patterns)
}

export function joinLists(lists: readonly ListVariant[], join = union): ListVariant {
  const length = Math.max(...lists.map(({ leading }) => leading.length))
  return list(
    join(lists.map(({ rest }) => rest)),
    Array.from({ length }, (_, at) => join(lists.map(({ leading, rest }) => leading[at] ?? rest))),
  )
}
