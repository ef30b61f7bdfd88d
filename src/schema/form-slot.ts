// What a form's schema wants under a name, so that a part can be dealt with as it arrives.
import type { Issue } from './contract.js'
import { MAX_SIZE } from '../yup/file.js'
import { adapterOf } from './standard/adapter.js'
import type { Shape } from './standard/shape.js'
import type { Schema } from './types.js'
import { describe, isYupSchema } from './yup/describe/describe.js'
import { issueAt } from './yup/interpret/word-issues.js'
import { isFixed } from './yup/describe/kinds.js'
import { placeOf, type Place } from './yup/interpret/place.js'

export interface Slot {
  /** `value` is anything but a file. `any` is where only the whole form can tell. */
  readonly takes: 'nothing' | 'value' | 'file' | 'any'
  readonly maxSize?: { readonly bytes: number; readonly issue: (file: File) => Issue }
}

const ANY: Slot = { takes: 'any' }
const NOTHING: Slot = { takes: 'nothing' }
const VALUE: Slot = { takes: 'value' }
const FILE: Slot = { takes: 'file' }
const INDEX = /^\d*$/

/** What any of the schemas wants at a path of a form, in which `''` is the next item of a list. */
export function slotIn(schemas: readonly Schema[], path: readonly string[]): Slot {
  return either(
    schemas.map((schema) =>
      isYupSchema(schema)
        ? inYup(placeOf(undefined, undefined, describe(schema), undefined), path)
        : inShape(adapterOf(schema).shape, path),
    ),
  )
}

function either(slots: readonly Slot[]): Slot {
  const [first = NOTHING, ...others] = slots.filter((slot) => slot !== NOTHING)
  if (others.length === 0) return first
  if (others.some(({ takes }) => takes !== first.takes)) return ANY
  return { takes: first.takes }
}

function inYup(place: Place, path: readonly string[]): Slot {
  const { description } = place
  const [key, ...rest] = path
  if (description.kind === 'mixed' && description.type === 'file') {
    const rule = description.rules.find(({ code }) => code === MAX_SIZE)
    const bytes = rule?.params?.maxSize
    if (!rule || typeof bytes !== 'number' || description.conditions) return FILE
    return { ...FILE, maxSize: { bytes, issue: (file) => issueAt(place, rule, file) } }
  }
  if (!isFixed(description) || description.kind === 'mixed' || description.kind === 'tuple') {
    return ANY
  }
  // These may rename a key, or make something else of a file.
  const reshapes = ['custom', 'from', 'keys']
  if (description.transforms.some(({ kind }) => reshapes.includes(kind))) return ANY

  if (description.kind === 'array') {
    if (!description.item || !INDEX.test(key ?? '')) return ANY
    const item = key ? placeOf(place, Number(key), description.item, undefined) : undefined
    return inYup(item ?? { ...place, description: description.item }, rest)
  }
  if (description.kind !== 'object' || key === undefined) return VALUE
  const field = description.fields.find((one) => one.key === key)
  if (field) return inYup(placeOf(place, key, field.description, undefined), rest)
  return description.keepsContent ? ANY : NOTHING
}

function inShape(shape: Shape, path: readonly string[], lists: readonly Shape[] = []): Slot {
  const [key, ...rest] = path
  const slots = shape.variants().map((variant): Slot => {
    switch (variant.kind) {
      case 'any':
      case 'opaque':
        return ANY
      case 'file':
        return FILE
      case 'literal':
        return NOTHING
      case 'list':
        if (variant.leading.length > 0 || !INDEX.test(key ?? '')) return ANY
        // A list may be its own item.
        return lists.includes(shape) ? ANY : inShape(variant.rest, rest, [...lists, shape])
      case 'object': {
        if (key === undefined) return VALUE
        const field = variant.fields.get(key)
        if (field) return inShape(field.shape, rest)
        return typeof variant.rest === 'object' || variant.patterns.length > 0 ? ANY : NOTHING
      }
      default:
        return VALUE
    }
  })
  return either(slots)
}
