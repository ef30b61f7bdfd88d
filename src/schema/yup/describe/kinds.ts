import type {
  Description,
  ObjectDescription,
  ScalarDescription,
  ValueDescription,
} from './description.js'

export function isScalar(description: Description): description is ScalarDescription {
  const { kind } = description
  return kind === 'string' || kind === 'number' || kind === 'boolean' || kind === 'date'
}

/** Whether the schema is known before there is a value: no `lazy`, `when` or `ref`. */
export function isFixed(description: Description): description is ValueDescription {
  return 'conditions' in description && !description.conditions
}

/** The schemas of its fields or items. */
export function childrenOf(description: Description): readonly Description[] {
  if (description.kind === 'object') return description.fields.map((field) => field.description)
  if (description.kind === 'array') return description.item ? [description.item] : []
  return description.kind === 'tuple' ? description.items : []
}

/** Whether all of an object's content is kept. A reply keeps nothing of `User.pick([])`. */
export function keepsContent(description: ObjectDescription, inReply: boolean): boolean {
  return description.keepsContent && !(inReply && description.shaped)
}

/** As in Yup, a class instance is an object, but a `Date`, `Map` or `File` is not. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

export const IS_SCALAR = {
  string: (value: unknown): boolean => typeof value === 'string',
  number: Number.isFinite,
  boolean: (value: unknown): boolean => typeof value === 'boolean',
  date: (value: unknown): boolean => value instanceof Date && !Number.isNaN(value.getTime()),
}

export function isTypeOf(description: ValueDescription, value: unknown): boolean {
  switch (description.kind) {
    case 'object':
      return isObject(value)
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
