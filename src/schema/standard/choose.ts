import { JsonPart, type Source } from '../contract.js'
import { fieldOf } from '../own-field.js'
import { takes } from './match-scalar.js'
import type { Container, ListVariant, ObjectVariant, Shape } from './shape.js'
import { fromSource, shapeOfOther } from './from-source.js'

/** Finds the members of a union that a value belongs to. It serves one value, and remembers. */
export class Chooser {
  // Without it, a recursive union would take exponential time, and a cycle for ever.
  private readonly scores = new Map<Container, Map<object, number>>()
  private readonly refused = new Map<Container, Set<object>>()

  /** The variants that `value` fits, the one that keeps most of it first. */
  fitting<One extends Container>(
    value: object,
    variants: readonly One[],
    source: Source | 'output',
  ): One[] {
    const score = (variant: One): number => this.scoreOf(value, variant, source)
    return variants.filter((one) => score(one) >= 0).sort((one, other) => score(other) - score(one))
  }

  /** The values that a member fits, but has been found not to take. */
  refusing(member: Container): Set<object> {
    let values = this.refused.get(member)
    if (!values) this.refused.set(member, (values = new Set()))
    return values
  }

  /** How many values the shape keeps, or `-Infinity` if it does not fit. */
  private score(given: unknown, shape: Shape, source: Source | 'output'): number {
    const variants = shape.variants()
    const value = fromSource(given, variants, source)
    if (value instanceof JsonPart) return this.score(value.value, shape, 'json')
    if (value === undefined) return 0
    let best = -Infinity
    for (const variant of variants) {
      if ((variant.kind === 'opaque' && !variant.test) || takes(variant, value))
        best = Math.max(best, 1)
      if (typeof value !== 'object' || value === null) continue
      if (variant.kind === (Array.isArray(value) ? 'list' : 'object')) {
        best = Math.max(best, this.scoreOf(value, variant as Container, source))
      }
    }
    return best
  }

  private scoreOf(value: object, variant: Container, source: Source | 'output'): number {
    let known = this.scores.get(variant)
    if (!known) this.scores.set(variant, (known = new Map()))
    if (!known.has(value)) {
      known.set(value, 0)
      const score =
        variant.kind === 'list'
          ? this.scoreItems(value as unknown[], variant, source)
          : this.scoreFields(value, variant, source)
      known.set(value, score)
    }
    return known.get(value)!
  }

  private scoreItems(items: unknown[], variant: ListVariant, source: Source | 'output'): number {
    let total = 1
    for (let at = 0; at < items.length && total > 0; at++) {
      total += this.score(items[at], variant.leading[at] ?? variant.rest, source)
    }
    return total
  }

  private scoreFields(value: object, variant: ObjectVariant, source: Source | 'output'): number {
    let total = 1
    for (const [key, { shape, required }] of variant.fields) {
      const field = fieldOf(value, key)
      const missing = field === undefined && required
      if (missing && !shape.variants().some((one) => takes(one, field))) return -Infinity
      total += this.score(field, shape, source)
      if (total < 0) return total
    }
    for (const [key, other] of Object.entries(value)) {
      const shape = variant.fields.has(key) ? 'drop' : shapeOfOther(key, variant)
      if (shape === 'reject' && source !== 'output') return -Infinity
      // Declared fields count for more, so that a loose member does not win by a row's secrets.
      if (typeof shape === 'object') total += this.score(other, shape, source) / 1e6
    }
    return total
  }
}
