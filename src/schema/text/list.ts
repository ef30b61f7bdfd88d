import { JsonPart, type Source } from '../contract.js'

/** What the items of a list are, which decides whether a comma parts them. */
interface Items {
  readonly allNumbers: boolean
  readonly someDate: boolean
  /** Every value that an item may have, if the schema lists them. */
  readonly choices?: readonly unknown[] | undefined
}

/** Makes an array of the ways in which text sources write one. Anything else stays as it is. */
export function textList(value: unknown, source: Source | 'output', items: Items): unknown {
  const entries = entriesOf(value)
  // An HTTP date has a comma of its own.
  const inHeader = source === 'header' && !items.someDate
  const split = inHeader ? splitHeader : holdNoComma(items) ? splitAtCommas : undefined
  if (!entries || !split) return entries ?? value
  if (typeof value === 'string') return split(value)
  // `flatMap` takes many times as long for each item.
  const list: unknown[] = []
  for (const entry of entries) {
    for (const item of typeof entry === 'string' ? split(entry) : [entry]) list.push(item)
  }
  return list
}

const INDEX = /^(?:0|[1-9]\d{0,8})$/

function entriesOf(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value
  const isBranch = Object.prototype.toString.call(value) === '[object Object]'
  if (!isBranch || value instanceof JsonPart) return [value]
  // JavaScript lists such keys in ascending order.
  const keys = Object.keys(value!)
  return keys.length && keys.every((key) => INDEX.test(key)) ? Object.values(value!) : undefined
}

function holdNoComma({ allNumbers, choices = [] }: Items): boolean {
  return allNumbers || (choices.length > 0 && !choices.some((one) => String(one).includes(',')))
}

const splitAtCommas = (text: string) => text.split(',')

// A quoted string may hold commas, and one that never ends takes the rest.
const MEMBER = /(?:"(?:[^"\\]|\\.?)*(?:"|$)|[^,"])+/gs

function splitHeader(text: string): string[] {
  return (text.match(MEMBER) ?? []).map((member) => member.trim()).filter(Boolean)
}
