import { JsonPart, type Issue, type Source } from '../contract.js'
import { fieldOf } from '../own-field.js'
import { pointerTo } from '../pointer.js'
import { Chooser } from './choose.js'
import { joinLists, joinObjects } from './join-shapes.js'
import { takes } from './match-scalar.js'
import {
  ANY,
  list,
  object,
  type ListVariant,
  type ObjectVariant,
  type Shape,
  type Variant,
} from './shape.js'
import { fromSource, shapeOfOther } from './from-source.js'

type From = Source | 'output'

// An object may hold itself as long as its schema comes to an end, so only depth proves a cycle.
const SUSPECT_DEPTH = 256
const [ANY_LIST, ANY_OBJECT] = [list(ANY), object([], ANY)]

/** Copies one value for a library to check: text converted, undeclared fields left out. */
export class Rebuild {
  /** How many values were read. */
  size = 0
  /** A fault that the library would miss or not survive. The copy is then of no use. */
  issue: Issue | undefined
  private readonly keys: (string | number)[] = []
  private readonly ancestors: object[] = []
  private chooser: Chooser | undefined

  /** `strips`: the library drops unknown keys too, so it can be left to settle a union. */
  constructor(private readonly strips: boolean) {}

  copy(given: unknown, shape: Shape, source: From): unknown {
    if (given instanceof JsonPart) return this.copy(given.value, shape, 'json')
    this.size++
    const variants = shape.variants()
    const value = fromSource(given, variants, source)
    if (value === undefined && shape.fallback)
      return this.copy(shape.fallback() ?? null, shape, 'json')
    if (typeof value !== 'object' || value === null || this.issue) return value

    const variant = this.variantFor(value, variants, source)
    if (!variant) return value
    if (this.ancestors.push(value) % SUSPECT_DEPTH === 0) this.findCycle()
    const copy =
      variant.kind === 'list'
        ? this.copyItems(value as unknown[], variant, source)
        : this.copyFields(value, variant, source)
    this.ancestors.pop()
    return copy
  }

  private variantFor(
    value: object,
    variants: readonly Variant[],
    source: From,
  ): ListVariant | ObjectVariant | undefined {
    const isList = Array.isArray(value)
    if (variants.some((variant) => takes(variant, value))) {
      // A form's JSON parts may lie at any depth.
      if (source !== 'form' || value instanceof Blob || value instanceof Date) return undefined
      return isList ? ANY_LIST : ANY_OBJECT
    }
    const kind = isList ? 'list' : 'object'
    const all = variants.filter((one): one is ListVariant | ObjectVariant => one.kind === kind)
    const opaque = variants.some((one) => one.kind === 'opaque')
    if (all.length === 1 && !opaque) return all[0]
    if (!all.length) {
      // To ArkType an array is an object, so rows could pass whole for one with optional fields.
      const passes =
        isList && !this.strips && !opaque && variants.some(({ kind }) => kind === 'object')
      if (passes) this.fail(this.keys, 'type', 'must be an object, not an array')
      return undefined
    }

    const fitting = (this.chooser ??= new Chooser()).fitting(value, all, source)
    const plain = [null, Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value))
    // A copy would no longer be an instance of the class that another member may ask for.
    if (!fitting.length && opaque && !plain) return undefined
    const left = fitting.length ? fitting : all
    const closed =
      source === 'output' && left.some((one) => one.kind === 'object' && one.rest === 'reject')
    if (left.length === 1 || !this.strips || closed) return left[0]
    return isList ? joinLists(left as ListVariant[]) : joinObjects(left as ObjectVariant[])
  }

  private copyItems(items: unknown[], { leading, rest }: ListVariant, source: From): unknown[] {
    return Array.from(items, (item, at) => this.copyAt(at, item, leading[at] ?? rest, source))
  }

  private copyFields(value: object, variant: ObjectVariant, source: From): object {
    const copy: Record<string, unknown> = {}
    const put = (key: string, given: unknown, shape: Shape): void => {
      if (key === '__proto__') return
      const field = this.copyAt(key, given, shape, source)
      // Some libraries tell a key that is absent from one that is `undefined`.
      const wanted = given === undefined && variant.fields.get(key)?.required && key in value
      if (field !== undefined || (wanted && !(key in Object.prototype))) copy[key] = field
      // Or the library would take the inherited method for the field.
      else if (key in Object.prototype) Object.setPrototypeOf(copy, null)
    }
    for (const [key, { shape }] of variant.fields) put(key, fieldOf(value, key), shape)

    const dropped = (rest: ObjectVariant['rest']): boolean =>
      rest === 'drop' || (rest === 'reject' && source === 'output')
    if (dropped(variant.rest) && !variant.patterns.length) return copy
    for (const [key, other] of Object.entries(source === 'output' ? shown(value) : value)) {
      const shape = shapeOfOther(key, variant)
      if (variant.fields.has(key) || dropped(shape)) continue
      put(key, other, typeof shape === 'object' ? shape : ANY)
    }
    return copy
  }

  private copyAt(key: string | number, value: unknown, shape: Shape, source: From): unknown {
    this.keys.push(key)
    const copy = this.copy(value, shape, source)
    this.keys.pop()
    return copy
  }

  private findCycle(): void {
    const at = this.ancestors.findIndex((one, index) => this.ancestors.indexOf(one) < index)
    if (at >= 0) this.fail(this.keys.slice(0, at), 'json', 'A cycle cannot be written as JSON')
  }

  private fail(keys: readonly PropertyKey[], code: string, detail: string): void {
    this.issue ??= { pointer: pointerTo(keys), code, detail }
  }
}

/** Where no schema names the keys, what `toJSON` hides stays hidden. */
function shown(value: { toJSON?: unknown }): object {
  const json: unknown = typeof value.toJSON === 'function' ? value.toJSON() : value
  return typeof json === 'object' && json !== null ? json : {}
}
