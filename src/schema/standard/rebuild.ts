import { isUtf8 } from 'node:buffer'
import { JsonPart, MAX_ISSUES, type Issue, type Source } from '../contract.js'
import { canGenerateCode } from '../generate/code.js'
import { fieldOf } from '../own-field.js'
import { pointerTo } from '../pointer.js'
import { Chooser } from './choose.js'
import { copierOf } from './compile/compile-copy.js'
import { shown } from './from-handler.js'
import { fromSource, shapeOfOther } from './from-source.js'
import { joinLists, joinObjects } from './join-shapes.js'
import { takes } from './match-scalar.js'
import { membersOf, soleMember, type Members } from './members.js'
import {
  ANY,
  list,
  object,
  type Container,
  type ListVariant,
  type ObjectVariant,
  type Shape,
  type Variant,
} from './shape.js'

type From = Source | 'output'
type Key = string | number
type Fields = Record<string, unknown>

// An object may hold itself as long as its schema comes to an end, so only depth proves a cycle.
const SUSPECT_DEPTH = 256
const [ANY_LIST, ANY_OBJECT] = [list(ANY), object([], ANY)]

const isCoercing = (variant: Variant): boolean => 'coerces' in variant && variant.coerces === true

/**
 * Copies one value for a library to check: text converted, undeclared fields left out. Generated
 * code takes over the loops through fields and items, and comes back here for all that is unusual.
 */
export class Rebuild {
  /** A fault that the library would miss or not survive. The copy is then of no use. */
  issue: Issue | undefined
  /**
   * Set when a value was cut to a member of a union that does not take it. The library will have
   * better words for that. But if it finds no fault, another member has taken this one's fields.
   */
  doubt: Issue | undefined
  private readonly keys: Key[] = []
  private readonly ancestors: object[] = []
  private chooser: Chooser | undefined

  /** `strips`: the library drops unknown keys too, so it can be left to settle a union. */
  constructor(
    private readonly strips: boolean,
    private readonly compiled = canGenerateCode(),
  ) {}

  copy(given: unknown, shape: Shape, source: From): unknown {
    const variants = shape.variants()
    const value = fromSource(given, variants, source)
    if (value instanceof JsonPart) return this.copy(value.value, shape, 'json')
    if (value === undefined && shape.fallback)
      return this.copy(shape.fallback() ?? null, shape, 'json')
    if (typeof value !== 'object' || value === null || this.issue) return value

    // Each bad byte would become U+FFFD.
    if (Buffer.isBuffer(value) && variants.some(isCoercing) && !isUtf8(value))
      this.issue = this.issueHere('type', 'must be a string, not binary data')

    const isTaken = variants.some((variant) => takes(variant, value))
    // A form's JSON parts may lie at any depth.
    if (isTaken && (source !== 'form' || value instanceof Blob || value instanceof Date))
      return value
    const members = membersOf(variants)
    const whole = Array.isArray(value) ? ANY_LIST : ANY_OBJECT
    const sole = isTaken ? whole : soleMember(value, members)
    // A `Map` is read into a new object each time, so a cycle shows only in what was given.
    this.descend(source === 'output' ? (given as object) : value)
    const copy = sole ? this.copyAs(value, sole, source) : this.copyMember(value, members, source)
    this.ancestors.pop()
    return copy
  }

  /** `key` is absent for the whole value. */
  copyAt(key: Key | undefined, value: unknown, shape: Shape, source: From): unknown {
    if (key !== undefined) this.keys.push(key)
    const copy = this.copy(value, shape, source)
    this.keys.pop()
    return copy
  }

  /** For generated code: notes that it goes into a container, unless the copy is of no use. */
  enter(key: Key | undefined, value: object): boolean {
    if (this.issue) return false
    if (key !== undefined) this.keys.push(key)
    this.descend(value)
    return true
  }

  leave(): void {
    this.keys.pop()
    this.ancestors.pop()
  }

  private copyMember(value: object, members: Members, source: From): unknown {
    const isList = Array.isArray(value)
    const all: readonly Container[] = isList ? members.lists : members.objects
    if (!all.length) {
      // To ArkType an array is an object, so rows could pass whole for one with optional fields.
      if (isList && !this.strips && !members.hasOpaque && members.objects.length)
        this.issue ??= this.issueHere('type', 'must be an object, not an array')
      return value
    }

    const chooser = (this.chooser ??= new Chooser())
    const fitting = chooser.fitting(value, all, source)
    const plain = [null, Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value))
    // A copy would no longer be an instance of the class that another member may ask for.
    if (!fitting.length && members.hasOpaque && !plain) return value
    const left = fitting.length ? fitting : all
    if (!this.strips && all.length > 1) return this.copyAsFirstValid(value, left, source, chooser)
    const closed =
      source === 'output' && left.some((one) => one.kind === 'object' && one.rest === 'reject')
    if (left.length === 1 || closed) return this.copyAs(value, left[0]!, source)
    // Made for this one value, so not worth compiling.
    const joined = isList ? joinLists(left as ListVariant[]) : joinObjects(left as ObjectVariant[])
    return this.interpret(value, joined, source)
  }

  /** The library would pass a copy that any member takes, with the fields of the one it was cut to. */
  private copyAsFirstValid(
    value: object,
    members: readonly Container[],
    source: From,
    chooser: Chooser,
  ): unknown {
    const earlier = this.doubt
    let first: unknown
    for (const member of members) {
      // Trying it again under each member of an outer union would take exponential time.
      const refusing = chooser.refusing(member)
      if (refusing.has(value)) continue
      this.doubt = undefined
      const copy = this.copyAs(value, member, source)
      if (this.issue || (!this.doubt && (member.test?.(copy) ?? true))) {
        this.doubt = earlier
        return copy
      }
      refusing.add(value)
      first ??= copy
    }
    first ??= this.copyAs(value, members[0]!, source)
    this.doubt = earlier ?? this.issueHere('union', 'must match a member of the union')
    return first
  }

  private copyAs(value: object, variant: Container, source: From): unknown {
    if (!this.compiled) return this.interpret(value, variant, source)
    return copierOf(variant, source).run(value, this)
  }

  private interpret(value: object, variant: Container, source: From): unknown {
    if (variant.kind === 'list') {
      const { leading, rest } = variant
      return Array.from(value as unknown[], (item, at) =>
        this.copyAt(at, item, leading[at] ?? rest, source),
      )
    }
    const copy: Fields = {}
    for (const [key, { shape, required }] of variant.fields) {
      if (key === '__proto__') continue
      const given = fieldOf(value, key)
      const field = this.copyAt(key, given, shape, source)
      // Some libraries tell a key that is absent from one that is `undefined`.
      const wanted = given === undefined && required && key in value && !(key in Object.prototype)
      if (field !== undefined || wanted) copy[key] = field
      // Or the library would take the inherited method for the field.
      else if (key in Object.prototype) Object.setPrototypeOf(copy, null)
    }
    return this.addOthers(copy, value, variant, source)
  }

  /** Adds the keys that are not fields, as far as the schema keeps them or has to see them. */
  addOthers(copy: Fields, value: object, variant: ObjectVariant, source: From): Fields {
    const isOutput = source === 'output'
    const { fields, patterns, rest } = variant
    if (!patterns.length && (rest === 'drop' || (rest === 'reject' && isOutput))) return copy
    const others = (isOutput ? shown(value) : value) as Fields
    // The library would make an issue of each key that it rejects.
    let toReject = isOutput ? 0 : MAX_ISSUES
    for (const key of Object.keys(others)) {
      if (fields.has(key) || key === '__proto__') continue
      const shape = shapeOfOther(key, variant)
      if (shape === 'drop' || (shape === 'reject' && toReject-- <= 0)) continue
      const other = this.copyAt(key, others[key], shape === 'reject' ? ANY : shape, source)
      if (other !== undefined) copy[key] = other
    }
    return copy
  }

  private descend(value: object): void {
    const { ancestors } = this
    if (ancestors.push(value) % SUSPECT_DEPTH !== 0) return
    const at = ancestors.findIndex((one, index) => ancestors.indexOf(one) < index)
    if (at >= 0) this.issue ??= this.issueHere('json', 'A cycle cannot be written as JSON', at)
  }

  private issueHere(code: string, detail: string, depth?: number): Issue {
    return { pointer: pointerTo(this.keys.slice(0, depth)), code, detail }
  }
}
