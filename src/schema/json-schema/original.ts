// Yup copies `meta` to every schema that is made from another, so many may carry one `id`.
import type {
  Description,
  ObjectDescription,
  ValueDescription,
} from '../yup/describe/description.js'

/**
 * Of variants that differ, each a list of equal schemas, finds the one that the others were made
 * from. Gives nothing if they are only siblings, and throws if they are strangers.
 */
export function originalOf<Variant extends readonly Description[]>(
  id: string,
  variants: readonly Variant[],
): Variant | undefined {
  const madeFrom = (copies: Variant, sources: Variant): boolean =>
    copies.some((copy) => sources.some((source) => isMadeFrom(copy, source)))
  const roots = variants.filter(
    (one) => !variants.some((other) => other !== one && madeFrom(one, other)),
  )
  if (roots.length === 1) return roots[0]

  const families = (variant: Variant): unknown[] => variant.map(familyOf)
  const [first, ...others] = roots
  const stranger = others.find(
    (other) => !families(other).some((one) => families(first!).includes(one)),
  )
  if (!stranger) return undefined
  throw new TypeError(
    `Two different schemas have meta({ id: '${id}' }): ${sketch(first![0]!)} and ` +
      `${sketch(stranger[0]!)}. Give each its own id.`,
  )
}

function familyOf(description: Description): unknown {
  return ('lineage' in description && description.lineage?.family) || description
}

function isMadeFrom(copy: Description, source: Description): boolean {
  if (!('rules' in copy && 'rules' in source)) return false
  const related = familyOf(copy) === familyOf(source)
  if (copy.kind !== 'object' || source.kind !== 'object') return related && adds(copy, source)

  const added = keysOnlyIn(copy, source)
  const removed = keysOnlyIn(source, copy)
  // `concat()`
  if (!related) return added.length > 0 && source.fields.every((field) => has(copy, field))
  if (
    isPartial(source) &&
    copy.fields.some(({ key }) => !added.includes(key)) &&
    !isPartial(copy)
  ) {
    return false
  }
  // `partial()`, `exact()` and the like
  if (!added.length && !removed.length)
    return isPartial(copy) !== isPartial(source) || adds(copy, source)
  // `shape()`
  if (copy.lineage?.branch === source.lineage?.branch) return removed.length === 0
  // `pick()` or `omit()`, and then perhaps `shape()`, which puts new fields last
  return !added.length || (removed.length > 0 && endsIn(copy, added) && !endsIn(source, removed))
}

function adds(copy: ValueDescription, source: ValueDescription): boolean {
  const weight = ({ rules, transforms, strict, oneOf, notOneOf, meta }: ValueDescription): number =>
    [...rules, ...transforms, strict, oneOf, notOneOf, meta?.jsonSchema].filter(Boolean).length
  return weight(copy) > weight(source)
}

function keysOnlyIn(one: ObjectDescription, other: ObjectDescription): string[] {
  return keysOf(one).filter((key) => !keysOf(other).includes(key))
}

const keysOf = ({ fields }: ObjectDescription): string[] => fields.map(({ key }) => key)

const has = ({ fields }: ObjectDescription, field: ObjectDescription['fields'][number]): boolean =>
  fields.some(({ key, description }) => key === field.key && description === field.description)

const endsIn = (object: ObjectDescription, keys: readonly string[]): boolean =>
  keysOf(object)
    .slice(-keys.length)
    .every((key) => keys.includes(key))

const isPartial = ({ fields }: ObjectDescription): boolean =>
  fields.every(({ description }) => !('optional' in description) || description.optional)

function sketch(description: Description): string {
  return description.kind === 'object'
    ? `object({ ${keysOf(description).join(', ')} })`
    : `${description.kind}()`
}
