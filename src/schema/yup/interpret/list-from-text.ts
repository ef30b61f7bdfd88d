import { textList } from '../../text/list.js'
import type { ArrayDescription, Description, TupleDescription } from '../describe/description.js'
import { childrenOf } from '../describe/kinds.js'
import type { Mode } from './mode.js'
import { targetOf } from '../describe/unwrap-lazy.js'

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
  const items = childrenOf(description).map((item) => behindLazy(item))
  const all = (test: (item: Description) => boolean) => items.length > 0 && items.every(test)
  if (value === '' && all(isAbsentWhenEmpty)) return undefined
  const someDate = items.some(({ kind }) => kind === 'date')
  return textList(value, source, { allNumbers: all(isPlainNumber), someDate })
}

// `hops` ends a `lazy` that gives itself.
function behindLazy(item: Description, hops = 8): Description {
  const target = item.kind === 'lazy' && hops > 0 && targetOf(item)
  return target ? behindLazy(target, hops - 1) : item
}

// An item's own transform sees the text as it was sent: to it, `1,5` may be one number.
function isPlainNumber(item: Description): boolean {
  return item.kind === 'number' && !item.transforms.some(({ kind }) => kind === 'custom')
}
