import { JsonPart } from '../contract.js'
import type { ArrayDescription, Description, TupleDescription } from './description.js'
import { isObject } from './kinds.js'
import type { Mode } from './mode.js'

/** Whether empty text means that the value was left out, as it does in a form. */
export function isAbsentWhenEmpty(description: Description): boolean {
  const { kind } = description
  if (kind === 'mixed') return description.type === 'file'
  return kind === 'number' || kind === 'boolean' || kind === 'date'
}

/** Makes an array of the ways in which text sources write one. Anything else stays as it is. */
export function listFromText(
  description: ArrayDescription | TupleDescription,
  value: unknown,
  { source }: Mode,
): unknown {
  if (value === undefined || value === null) return value
  const items =
    description.kind === 'tuple' ? description.items : description.item ? [description.item] : []
  const all = (test: (item: Description) => boolean) => items.length > 0 && items.every(test)
  if (value === '' && all(isAbsentWhenEmpty)) return undefined

  const list = entriesOf(value)
  // An HTTP date has a comma of its own.
  const inHeader = source === 'header' && !items.some(({ kind }) => kind === 'date')
  const split = inHeader ? splitHeader : all(isPlainNumber) ? splitNumbers : undefined
  if (!list || !split) return list ?? value
  return list.flatMap((entry) => (typeof entry === 'string' ? split(entry) : [entry]))
}

function entriesOf(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value
  if (!isObject(value) || value instanceof JsonPart) return [value]
  // JavaScript lists such keys in ascending order.
  const keys = Object.keys(value)
  return keys.length && keys.every((key) => INDEX.test(key)) ? Object.values(value) : undefined
}

const INDEX = /^(?:0|[1-9]\d{0,8})$/

// An item's own transform sees the text as it was sent: to it, `1,5` may be one number.
function isPlainNumber(item: Description): boolean {
  return item.kind === 'number' && !item.transforms.some(({ kind }) => kind === 'custom')
}

const splitNumbers = (text: string) => text.split(',')

// A quoted string may hold commas, and one that never ends takes the rest.
const MEMBER = /(?:"(?:[^"\\]|\\.?)*(?:"|$)|[^,"])+/gs

function splitHeader(text: string): string[] {
  return (text.match(MEMBER) ?? []).map((member) => member.trim()).filter(Boolean)
}
