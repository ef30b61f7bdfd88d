import { isObject } from '../../../yup/blueprint.js'
import { isDay } from '../../../yup/day-text.js'
import { isDecimal } from '../../../yup/decimal-text.js'
import type {
  Description,
  ObjectDescription,
  ScalarDescription,
  ValueDescription,
} from './description.js'

export function isScalar(description: Description): description is ScalarDescription {
  const { kind } = description
  return (
    kind === 'string' ||
    kind === 'number' ||
    kind === 'boolean' ||
    kind === 'date' ||
    kind === 'day' ||
    kind === 'decimal'
  )
}

/** Whether its values are objects. */
export function holdsKeys({ kind }: Description): boolean {
  return kind === 'object' || kind === 'record' || kind === 'variant'
}

/** Whether the schema is known before there is a value: no `lazy`, `when` or `ref`. */
export function isFixed(description: Description): description is ValueDescription {
  return 'conditions' in description && !description.conditions
}

/** The schemas of its fields, items, members, or values and keys. */
export function childrenOf(description: Description): readonly Description[] {
  if (description.kind === 'object') return description.fields.map((field) => field.description)
  if (description.kind === 'array') return description.item ? [description.item] : []
  if (description.kind === 'record')
    return description.keys ? [description.values, description.keys] : [description.values]
  if ('members' in description) return description.members
  return description.kind === 'tuple' ? description.items : []
}

/** Whether all of an object's content is kept. A reply keeps nothing of `User.pick([])`. */
export function keepsContent(description: ObjectDescription, inReply: boolean): boolean {
  return description.keepsContent && !(inReply && description.shaped)
}

export { isObject }

export const IS_SCALAR = {
  string: (value: unknown): boolean => typeof value === 'string',
  number: Number.isFinite,
  boolean: (value: unknown): boolean => typeof value === 'boolean',
  date: (value: unknown): boolean => value instanceof Date && !Number.isNaN(value.getTime()),
  day: isDay,
  decimal: isDecimal,
}

export function isTypeOf(description: ValueDescription, value: unknown): boolean {
  switch (description.kind) {
    case 'object':
    case 'record':
    case 'variant':
      return isObject(value)
    case 'union':
      return true
    case 'array':
      return Array.isArray(value)
    case 'tuple':
      return Array.isArray(value) && value.length === description.items.length
    case 'mixed':
      return description.isType(value)
    default:
      return IS_SCALAR[description.kind](value)
  }
}
