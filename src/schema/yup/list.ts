import { textList } from '../text-list.js'
import type { ArrayDescription, Description, TupleDescription } from './description.js'
import type { Mode } from './mode.js'

/** Whether empty text means that the value was left out, as it does in a form. */
export function isAbsentWhenEmpty(description: Description): boolean {
  const { kind } = description
  if (kind === 'mixed') return description.type === 'file'
  return kind === 'number' || kind === 'boolean' || kind === 'date'
}

/** The array that text stands for. Anything else stays as it is. */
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
  const someDate = items.some(({ kind }) => kind === 'date')
  return textList(value, source, { allNumbers: all(isPlainNumber), someDate })
}

// An item's own transform sees the text as it was sent: to it, `1,5` may be one number.
function isPlainNumber(item: Description): boolean {
  return item.kind === 'number' && !item.transforms.some(({ kind }) => kind === 'custom')
}
