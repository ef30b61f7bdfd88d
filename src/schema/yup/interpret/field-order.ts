import { attached } from '../describe/attached.js'
import type {
  Description,
  Field,
  ObjectDescription,
  ValueDescription,
} from '../describe/description.js'
import { isFixed } from '../describe/kinds.js'
import { looksAround } from './built-in-rules.js'

/** The order in which an object's fields are read. */
interface Order {
  /** The "early" fields: those that can be read without a sibling. */
  readonly early: readonly Field[]
  /** The "late" fields: those with `when`, `lazy` or `ref`, each after the siblings that it reads. */
  readonly late: readonly Field[]
  /** Late fields in a circle of conditions, which must be read before a sibling that they need. */
  readonly circular: ReadonlySet<Field>
  /** "Borrowed" keys are undeclared, but kept until the end as a condition or reference reads them. */
  readonly borrowed: readonly string[]
  readonly declared: ReadonlySet<string>
}

export const orderOf = attached(({ fields }: ObjectDescription) => arrange(fields))

/** Whether a value can be read before its siblings are clean. A union runs its members' tests at once. */
function isEarly(description: Description): description is ValueDescription {
  if (!isFixed(description) || description.readsParent) return false
  return !('members' in description) || description.members.every(isSelfContained)
}

/** Whether neither reading nor testing a value looks at its parent. */
export function isSelfContained(description: Description): description is ValueDescription {
  return isEarly(description) && !looksAround(description)
}

function arrange(fields: readonly Field[]): Order {
  const declared = new Set(fields.map(({ key }) => key))
  const early = fields.filter(({ description }) => isEarly(description))
  const waiting = new Map(
    fields.flatMap((field) => (isEarly(field.description) ? [] : [[field.key, field]])),
  )
  const started = new Set<Field>()
  const late: Field[] = []
  const circular = new Set<Field>()
  const borrowed = new Set<string>()

  const add = (field: Field) => {
    if (started.has(field)) return
    started.add(field)
    for (const key of needsOf(field.description)) {
      const sibling = waiting.get(key)
      if (!declared.has(key) && key !== '__proto__') borrowed.add(key)
      else if (sibling && started.has(sibling)) circular.add(field)
      else if (sibling) add(sibling)
    }
    waiting.delete(field.key)
    late.push(field)
  }
  // A function does not say what it reads, so its field goes last.
  for (const field of waiting.values()) if (saysWhatItReads(field.description)) add(field)
  for (const field of waiting.values()) add(field)
  return { early, late, circular, borrowed: [...borrowed], declared }
}

function saysWhatItReads(description: Description): boolean {
  return description.kind !== 'lazy' && !isFixed(description)
}

function needsOf(description: Description): readonly string[] {
  if (description.kind === 'lazy') return []
  if (description.kind === 'opaque') return description.needs
  const references =
    description.kind === 'ref'
      ? [description.reference]
      : (description.conditions?.references ?? [])
  const own = references.filter(({ target }) => target === 'sibling').map(({ head }) => head)
  return 'members' in description ? [...own, ...description.members.flatMap(needsOf)] : own
}
