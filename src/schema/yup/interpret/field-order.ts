import type { Description, Field, ObjectDescription } from '../describe/description.js'
import { isFixed } from '../describe/kinds.js'

/** The order in which an object's fields are read. */
interface Order {
  /** Fields that need no sibling. */
  readonly early: readonly Field[]
  /** The others, each after the siblings that it reads. */
  readonly late: readonly Field[]
  /** Late fields in a circle of conditions, which must be read before a sibling that they need. */
  readonly circular: ReadonlySet<Field>
  /** Undeclared keys that a condition or reference reads. */
  readonly borrowed: readonly string[]
  readonly declared: ReadonlySet<string>
}

const orders = new WeakMap<ObjectDescription, Order>()

export function orderOf(description: ObjectDescription): Order {
  let order = orders.get(description)
  if (!order) orders.set(description, (order = arrange(description.fields)))
  return order
}

function arrange(fields: readonly Field[]): Order {
  const declared = new Set(fields.map(({ key }) => key))
  const early = fields.filter(({ description }) => isFixed(description))
  const waiting = new Map(
    fields.flatMap((field) => (isFixed(field.description) ? [] : [[field.key, field]])),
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
  // A lazy field does not say what it reads, so it goes last.
  for (const field of waiting.values()) if (field.description.kind !== 'lazy') add(field)
  for (const field of waiting.values()) add(field)
  return { early, late, circular, borrowed: [...borrowed], declared }
}

function needsOf(description: Description): readonly string[] {
  if (description.kind === 'lazy') return []
  if (description.kind === 'opaque') return description.needs
  const references =
    description.kind === 'ref' ? [description.reference] : description.conditions!.references
  return references.filter(({ target }) => target === 'sibling').map(({ head }) => head)
}
