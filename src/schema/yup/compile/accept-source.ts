// Source text that accepts the usual values without the interpreter. It never refuses one.
import { JsonPart } from '../../contract.js'
import { fieldOf } from '../../own-field.js'
import { literal, type Code } from '../../generate/code.js'
import { coercerOf, isCoerced } from '../interpret/coerce.js'
import type {
  Choices,
  Description,
  ScalarDescription,
  ValueDescription,
} from '../describe/description.js'
import { IS_SCALAR, isFixed, isObject, isScalar } from '../describe/kinds.js'
import { modeWithin, type Mode } from '../interpret/mode.js'
import { orderOf } from '../interpret/field-order.js'
import { placeOf } from '../interpret/place.js'
import { holdsOf, looksAround } from '../interpret/rules.js'
import { Run, type Container } from '../interpret/pass.js'
import { isContainer, refusesUnknownKeys, visit } from '../interpret/walk.js'

/** Up to this many choices are compared one by one. */
export const FEW_CHOICES = 8

/** One value in generated code. All but the description and the mode are source text. */
export interface Slot {
  readonly description: Description
  readonly mode: Mode
  /** The variable that holds the value. */
  readonly name: string
  readonly up: string
  readonly key: string
  readonly within: 'object' | 'array' | 'nothing'
}

/** Whether reading it calls none of the user's functions, its content aside. */
export function isPlain(description: Description): description is ValueDescription {
  return (
    isFixed(description) &&
    !description.strip &&
    !looksAround(description) &&
    description.transforms.every(({ kind }) => kind !== 'custom')
  )
}

export function fieldSource(code: Code, key: string): string {
  const inherited = key in Object.prototype
  return inherited ? `${code.constant(fieldOf)}(value, ${literal(key)})` : `value[${literal(key)}]`
}

export function placeSource(code: Code, { up, key, description, name }: Slot): string {
  return `${code.constant(placeOf)}(${up}, ${key}, ${code.constant(description)}, ${name})`
}

/** An expression that leaves the value to the interpreter. */
export function visitSource(code: Code, slot: Slot): string {
  return `${code.constant(visit)}(${placeSource(code, slot)}, ${code.constant(slot.mode)}, run)`
}

/** A condition that is true if the scalar is valid, and then has left its clean form in `clean`. */
export function acceptScalar(code: Code, slot: Slot): string | undefined {
  const { description, name } = slot
  if (!isPlain(description) || !isScalar(description)) return undefined
  const mode = modeWithin(description, slot.mode)
  const isType = `${code.constant(IS_SCALAR[description.kind])}(clean)`
  const terms = [
    `${name} != null`,
    `(clean = ${name}, ${typedSource(code, description, mode, isType)})`,
  ]
  if (!mode.strict) {
    for (const { apply } of description.transforms) {
      terms.push(`(clean = ${code.constant(apply)}(clean), ${isType})`)
    }
  }
  if (description.oneOf) terms.push(includesSource(code, description.oneOf))
  if (description.notOneOf) terms.push(`!${includesSource(code, description.notOneOf)}`)
  return [...terms, ...rulesSource(code, description, 'clean')].join(' && ')
}

function typedSource(code: Code, description: ScalarDescription, mode: Mode, isType: string) {
  if (!isCoerced(description, mode)) return isType
  const converted = `(clean = ${code.constant(coercerOf(description, mode))}(clean), ${isType})`
  // Text and dates may need converting even when they have the right type.
  return mode.text || description.kind === 'date' ? converted : `${isType} || ${converted}`
}

function includesSource(code: Code, { values }: Choices): string {
  if (values.length > FEW_CHOICES) return `${code.constant(new Set(values))}.has(clean)`
  return `(${values.map((value) => `clean === ${code.constant(value)}`).join(' || ') || 'false'})`
}

function rulesSource(code: Code, { rules, kind }: ValueDescription, name: string): string[] {
  return rules.flatMap((rule) => {
    const holds = holdsOf(rule, kind)
    return holds ? `${code.constant(holds)}(${name})` : []
  })
}

/** Whether all that is left to do, once `acceptContainer` is true, is its loop. */
export function isPlainContainer(description: Description, mode: Mode): description is Container {
  if (!isPlain(description) || !isContainer(description, mode)) return false
  if (description.transforms.length || description.oneOf || description.notOneOf) return false
  if (description.kind !== 'object') return !mode.text
  return !orderOf(description).late.length && !refusesUnknownKeys(description, mode)
}

/** A condition that is true if a plain container is valid, its content aside. */
export function acceptContainer(code: Code, description: Container, name: string): string {
  const other = `!(${name} instanceof ${code.constant(JsonPart)}) && ${code.constant(isObject)}(${name})`
  const terms =
    description.kind === 'object'
      ? [
          `${name} != null`,
          `(${name}.constructor === Object && !Array.isArray(${name}) || ${other})`,
        ]
      : [`Array.isArray(${name})`]
  if (description.kind === 'tuple') terms.push(`${name}.length === ${description.items.length}`)
  return [...terms, ...rulesSource(code, description, name)].join(' && ')
}

/** What `undefined` and `null` give, where that is a constant. The interpreter is asked once. */
export function constantsOf(slot: Slot): [given: undefined | null, clean: unknown][] {
  const { description, mode, within } = slot
  if (!isPlain(description) || description.kind === 'mixed') return []
  const key = within === 'array' ? 0 : within === 'object' ? '' : undefined
  return [undefined, null].flatMap((given) => {
    if (given === undefined ? makesValue(description) : description.transforms.length) return []
    if (given === undefined ? !description.optional && !description.default : !description.nullable)
      return []
    const run = new Run('json', undefined)
    try {
      const clean = run.finish(visit(placeOf(undefined, key, description, given), mode, run))
      return typeof clean === 'object' && clean !== null ? [] : [[given, clean]]
    } catch {
      // A message function threw, and will do so again for a request.
      return []
    }
  })
}

function makesValue(description: ValueDescription): boolean {
  if (description.kind === 'object' && description.builtWhenAbsent) return true
  const { default: fallback } = description
  return fallback !== undefined && (fallback.computed || typeof (fallback.get() ?? 0) === 'object')
}

/** The place of a whole value, which generated code takes as its argument `value`. */
export function rootSlot(description: Description, mode: Mode): Slot {
  return { description, mode, name: 'value', up: 'undefined', key: 'undefined', within: 'nothing' }
}
