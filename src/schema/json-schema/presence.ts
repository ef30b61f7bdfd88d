import type {
  Description,
  ObjectDescription,
  ValueDescription,
} from '../yup/describe/description.js'
import { isTypeOf } from '../yup/describe/kinds.js'
import { targetOf } from '../yup/describe/unwrap-lazy.js'
import { branchesOf } from './branches.js'
import { passes } from './string-keywords.js'
import type { View } from './types.js'

/** Where a schema stands. */
export interface Position {
  readonly view: View
  /** Whether a schema around it is `strict()`. */
  readonly strict: boolean
  /** The object that it is a field of. */
  readonly parent?: ObjectDescription | undefined
}

// Past this many `lazy` schemas in a row, the objects go on for ever.
const MAX_LAZY = 3

/** On input, whether a request without the value is refused. On output, whether it is always sent. */
export function isRequired(description: Description, at: Position, lazies = 0): boolean {
  if (description.kind === 'ref') return false
  if ('resolve' in description) {
    const target = lazies < MAX_LAZY && targetOf(description)
    return Boolean(target) && isRequired(target as Description, at, lazies + 1)
  }
  if (description.conditions) {
    const branches = branchesOf(description, at.parent)
    return branches?.every((branch) => isRequired(branch, at, lazies)) ?? false
  }
  if (description.strip && at.parent && (at.view === 'output' || !at.strict)) return false

  const { default: fallback, optional } = description
  // A function may give `undefined`, and is called only for a request.
  if (fallback?.computed) return at.view === 'output' && !optional
  if (fallback) return at.view === 'output' || !isValid(description, fallback.get())
  if (description.kind !== 'object' || !description.builtWhenAbsent) return !optional
  if (at.strict || description.strict) return !optional

  // An absent object is built from `{}`, but one that would go on building itself is left out.
  if (at.view === 'output' && lazies === 0) return true
  const inside: Position = { view: 'input', strict: false, parent: description }
  return description.fields.some((field) => isRequired(field.description, inside, lazies))
}

/** The default that stands in for an absent value, if it is a constant and passes. */
export function defaultOf(description: ValueDescription): unknown {
  const value = description.default?.computed === false ? description.default.get() : undefined
  return value !== undefined && isValid(description, value) ? value : undefined
}

export function allowsNull({ nullable, notOneOf }: ValueDescription): boolean {
  return nullable && !notOneOf?.values.includes(null)
}

function isValid(description: ValueDescription, value: unknown): boolean {
  if (value === null) return allowsNull(description)
  if (!isTypeOf(description, value) || !passes(description, value)) return false
  if (description.kind !== 'object') return true
  const inside: Position = { view: 'input', strict: description.strict, parent: description }
  return description.fields.every(
    (field) => field.key in (value as object) || !isRequired(field.description, inside, 1),
  )
}
