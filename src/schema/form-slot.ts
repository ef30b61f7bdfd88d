// What a schema wants under the name of a field, so that the field can be dealt with as it arrives.
import type { Issue } from './contract.js'
import { MAX_SIZE } from '../yup/file.js'
import { adapterOf } from './standard/adapter.js'
import type { Shape, Variant } from './standard/shape.js'
import type { Schema } from './types.js'
import { describe, isYupSchema } from './yup/describe/describe.js'
import type { ValueDescription } from './yup/describe/description.js'
import { isFixed, isScalar } from './yup/describe/kinds.js'
import { targetOf } from './yup/describe/unwrap-lazy.js'
import { placeOf, type Place } from './yup/interpret/place.js'
import { issueAt } from './yup/interpret/word-issues.js'

/**
 * A slot is the part of a schema that one name of a form or a query leads to, such as
 * `items[0][photo]`, as far as that can be told before any value is known.
 */
export interface Slot {
  /**
   * `nothing`: the name is not declared. `value`: anything but a file. `any`: the schema takes
   * both, or can tell only once it has all the fields.
   */
  readonly takes: 'nothing' | 'value' | 'file' | 'any'
  /** Whether the name may yet turn out not to be declared. */
  readonly mayDrop?: boolean
  /** Whether text may become many values, by being parsed as JSON or split at commas. */
  readonly mayExpand?: boolean
  /** Whether Yup's `json()` parses the text, which has a limit on depth of its own. */
  readonly hasOwnDepth?: boolean
  /** Whether it is a boolean, so that the name alone means `true`. */
  readonly isFlag?: boolean
  readonly maxSize?: { readonly bytes: number; readonly issue: (file: File) => Issue }
}

const NOTHING: Slot = { takes: 'nothing' }
const SCALAR: Slot = { takes: 'value' }
const FLAG: Slot = { takes: 'value', isFlag: true }
const CONTAINER: Slot = { takes: 'value', mayExpand: true }
const FILE: Slot = { takes: 'file' }
const KEPT: Slot = { takes: 'any' }
const UNKNOWN: Slot = { takes: 'any', mayExpand: true, mayDrop: true }

const INDEX = /^\d*$/

/** How many more `lazy` schemas one search may look behind. A recursive one has no end. */
interface Lazies {
  left: number
}

/** What any of the schemas wants at a path of keys, in which `''` is the next item of a list. */
export function slotIn(schemas: readonly Schema[], path: readonly string[]): Slot {
  return either(
    schemas.map((schema) =>
      isYupSchema(schema)
        ? inYup(placeOf(undefined, undefined, describe(schema), undefined), path, { left: 4 })
        : inShape(adapterOf(schema).shape, path),
    ),
  )
}

function either(all: readonly Slot[]): Slot {
  const slots = all.filter((slot) => slot !== NOTHING)
  const [first = NOTHING] = slots
  if (slots.length <= 1) return first
  return {
    takes: slots.every(({ takes }) => takes === first.takes) ? first.takes : 'any',
    mayDrop: slots.every((slot) => slot.mayDrop),
    mayExpand: slots.some((slot) => slot.mayExpand),
    isFlag: slots.every((slot) => slot.isFlag),
  }
}

/** For a schema that may be another once it sees the values. `likely` is what it wants till then. */
function unsure({ takes, mayDrop = takes === 'nothing', isFlag = false }: Slot): Slot {
  return { ...UNKNOWN, mayDrop, isFlag }
}

/** A list's own text may be JSON, and that of each of its items may be split. */
function inList(item: Slot, rest: readonly string[]): Slot {
  return rest.length > 0 || item === NOTHING ? item : { ...item, mayExpand: true }
}

function inYup(place: Place, path: readonly string[], lazies: Lazies): Slot {
  const { description } = place
  if (description.kind === 'lazy') {
    const target = lazies.left-- > 0 && targetOf(description)
    return target ? unsure(inYup({ ...place, description: target }, path, lazies)) : UNKNOWN
  }
  if (description.kind === 'opaque' || description.kind === 'ref') return UNKNOWN
  if (description.kind === 'mixed' && description.type === 'file') return fileIn(place, description)

  const slot = inValue(place, description, path, lazies)
  const has = (...kinds: string[]): boolean =>
    description.transforms.some(({ kind }) => kinds.includes(kind))
  if (!isFixed(description)) return unsure(slot)
  // These may rename a key, or make something else of a file.
  if (has('custom', 'from', 'keys'))
    return isScalar(description) ? { ...slot, takes: 'any' } : unsure(slot)
  return has('json') && path.length === 0 ? { ...slot, hasOwnDepth: true } : slot
}

function fileIn(place: Place, { rules, conditions }: ValueDescription): Slot {
  const rule = rules.find(({ code }) => code === MAX_SIZE)
  const bytes = rule?.params?.maxSize
  if (!rule || typeof bytes !== 'number' || conditions) return FILE
  return { ...FILE, maxSize: { bytes, issue: (file) => issueAt(place, rule, file) } }
}

function inValue(
  place: Place,
  description: ValueDescription,
  path: readonly string[],
  lazies: Lazies,
): Slot {
  const [key, ...rest] = path
  switch (description.kind) {
    case 'string':
    case 'number':
    case 'date':
    case 'day':
    case 'decimal':
      return SCALAR
    case 'boolean':
      return FLAG
    case 'mixed':
      return KEPT
    case 'array': {
      if (!description.item || !INDEX.test(key ?? '')) return inList(KEPT, rest)
      const item = key ? placeOf(place, Number(key), description.item, undefined) : undefined
      return inList(inYup(item ?? { ...place, description: description.item }, rest, lazies), rest)
    }
    case 'object': {
      if (key === undefined) return CONTAINER
      const field = description.fields.find((one) => one.key === key)
      if (field) return inYup(placeOf(place, key, field.description, undefined), rest, lazies)
      return description.keepsContent ? KEPT : NOTHING
    }
    case 'record':
      if (key === undefined) return CONTAINER
      return inYup(placeOf(place, key, description.values, undefined), rest, lazies)
    case 'variant':
    case 'union':
      return either(
        description.members.map((member) => inYup({ ...place, description: member }, path, lazies)),
      )
    case 'tuple':
      return UNKNOWN
  }
}

function inShape(root: Shape, path: readonly string[]): Slot {
  // Without it, a recursive union would take exponential time, and a list of itself for ever.
  const known: Map<Shape, Slot>[] = []

  function at(shape: Shape, depth: number): Slot {
    const slots = (known[Math.min(depth, path.length)] ??= new Map())
    if (!slots.has(shape)) {
      slots.set(shape, UNKNOWN)
      slots.set(shape, either(shape.variants().map((variant) => inVariant(variant, depth))))
    }
    return slots.get(shape)!
  }

  function inVariant(variant: Variant, depth: number): Slot {
    const key = path[depth]
    switch (variant.kind) {
      case 'any':
        return KEPT
      case 'opaque':
        return UNKNOWN
      case 'file':
        return FILE
      case 'boolean':
        return FLAG
      case 'literal':
        if (typeof variant.value === 'boolean') return FLAG
        return variant.value == null ? NOTHING : SCALAR
      case 'list':
        if (variant.leading.length > 0 || !INDEX.test(key ?? '')) return UNKNOWN
        return inList(at(variant.rest, depth + 1), path.slice(depth + 1))
      case 'object': {
        if (key === undefined) return CONTAINER
        const field = variant.fields.get(key)
        if (field) return at(field.shape, depth + 1)
        if (variant.patterns.length > 0) return UNKNOWN
        return typeof variant.rest === 'object' ? unsure(at(variant.rest, depth + 1)) : NOTHING
      }
      default:
        return SCALAR
    }
  }

  return at(root, 0)
}
