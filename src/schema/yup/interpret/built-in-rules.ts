import type { Bound, Rule, ValueDescription } from '../describe/description.js'
import { isDateTime, isUrl, isUuid } from './formats.js'

/** Tests a value that is present and has the right type. */
type Holds = (value: never) => boolean

type Sized = { length: number }

const ON_VALUE: Record<Bound, (limit: number) => (value: number) => boolean> = {
  min: (limit) => (value) => value >= limit,
  max: (limit) => (value) => value <= limit,
  moreThan: (limit) => (value) => value > limit,
  lessThan: (limit) => (value) => value < limit,
  length: (limit) => (value) => value === limit,
}

// Functions of their own, so that V8 sees only numbers in those above and can inline them.
const ON_LENGTH: Partial<Record<Bound, (limit: number) => (value: Sized) => boolean>> = {
  min: (limit) => (value) => value.length >= limit,
  max: (limit) => (value) => value.length <= limit,
  length: (limit) => (value) => value.length === limit,
}

type Entries = Record<string, unknown>

/** The number of keys that a record keeps. */
export function countOf(entries: Entries): number {
  let count = 0
  for (const key of Object.keys(entries))
    if (key !== '__proto__' && entries[key] !== undefined) count++
  return count
}

const isNonEmpty = (text: string) => text !== ''

/**
 * The test of a rule that looks at nothing but the value. The interpreter and the compiled code
 * both call it.
 */
export function holdsOf(rule: Rule, kind: ValueDescription['kind']): Holds | undefined {
  switch (rule.kind) {
    case 'custom':
    case 'referenceBound':
    case 'closed':
      return undefined
    case 'bound': {
      if (kind === 'string' || kind === 'array') return ON_LENGTH[rule.bound]!(rule.limit)
      const holds = ON_VALUE[rule.bound](rule.limit)
      if (kind === 'record') return (entries: Entries) => holds(countOf(entries))
      return kind === 'date' ? (date: Date) => holds(date.getTime()) : holds
    }
    case 'pattern': {
      const matches = matcherOf(rule)
      return rule.allowsEmpty ? (text: string) => text === '' || matches(text) : matches
    }
    case 'integer':
      return Number.isSafeInteger
    case 'nonEmpty':
      return isNonEmpty
    default:
      return rule.holds
  }
}

function matcherOf({ regex, format }: Rule & { kind: 'pattern' }): (text: string) => boolean {
  if (format === 'url') return isUrl
  if (format === 'uuid') return isUuid
  if (format === 'datetime') return (text) => isDateTime(text, regex)
  // `test` is faster, but keeps state in a global or sticky pattern.
  if (regex.global || regex.sticky) return (text) => text.search(regex) !== -1
  return (text) => regex.test(text)
}

/** The most items or keys that `max()` and `length()` allow. */
export function mostItemsOf({ rules }: ValueDescription): number {
  let most = Infinity
  for (const rule of rules) {
    if (rule.kind === 'bound' && rule.bound !== 'min' && rule.limit < most) most = rule.limit
  }
  return Math.max(most, 0)
}

/** Whether a check may look beyond the value, and so must wait until its parent is clean. */
export function looksAround({ rules, oneOf, notOneOf }: ValueDescription): boolean {
  return (
    rules.some((rule) => 'run' in rule) ||
    Boolean(oneOf?.references.length || notOneOf?.references.length)
  )
}
