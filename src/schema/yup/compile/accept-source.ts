// Source text that accepts the usual values without the interpreter. It never refuses one.
import { JsonPart } from '../../contract.js'
import { fieldSource, type Code } from '../../generate/code.js'
import { FEW_CHOICES } from '../../generate/write-json.js'
import { coercerOf, isCoerced } from '../interpret/coerce.js'
import type {
  Choices,
  Description,
  RecordDescription,
  ScalarDescription,
  UnionDescription,
  ValueDescription,
  VariantDescription,
} from '../describe/description.js'
import { IS_SCALAR, isFixed, isObject, isScalar } from '../describe/kinds.js'
import { exactModeOf, modeWithin, type Mode } from '../interpret/mode.js'
import { orderOf } from '../interpret/field-order.js'
import { placeOf } from '../interpret/place.js'
import { holdsOf, looksAround } from '../interpret/built-in-rules.js'
import { Run, type Container } from '../interpret/run-state.js'
import { isContainer, refusesUnknownKeys, visit } from '../interpret/walk.js'

/** A slot is one value in generated code. All but the description and the mode are source text. */
export interface Slot {
  readonly description: Description
  readonly mode: Mode
  /** The variable that holds the value. */
  readonly name: string
  /** The place of its parent. */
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
  if (isUnionOfScalars(description)) {
    // A member that takes the value as it is comes before any that would convert it.
    const mode = exactModeOf(slot.mode.source)
    const members = description.members.map((one) =>
      acceptScalar(code, { ...slot, description: one, mode }),
    )
    return `${name} !== '' && (${members.join(' || ')})`
  }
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

/** Whether it adds nothing to its content: no transform, test or list of values. */
function isBare(description: Description): description is ValueDescription {
  if (!isPlain(description)) return false
  return !description.transforms.length && !description.oneOf && !description.notOneOf
}

export function isUnionOfScalars(description: Description): description is UnionDescription {
  const isSimple = (member: Description) =>
    isPlain(member) && isScalar(member) && member.kind !== 'date' && !member.transforms.length
  return description.kind === 'union' && isBare(description) && description.members.every(isSimple)
}

export function isPlainVariant(description: Description): description is VariantDescription {
  return description.kind === 'variant' && isBare(description)
}

/** An `if` that runs the statements of the member that a variant's tag names, or else `otherwise`. */
export function variantSource(
  code: Code,
  slot: Slot,
  statementsOf: (member: Slot) => string,
  otherwise: string,
): string {
  const description = slot.description as VariantDescription
  const mode = modeWithin(description, slot.mode)
  const cases = description.members.map((member) => {
    const tags = [...description.tags].filter(([, one]) => one.member === member)
    const labels = tags.map(([tag]) => `case ${code.constant(tag)}:`).join(' ')
    return `${labels} {\n${statementsOf({ ...slot, description: member, mode })}\nbreak\n}`
  })
  return `if (${objectTest(code, slot.name)}) switch (${fieldSource(code, description.key, slot.name)}) {
    ${cases.join('\n')}
    default: ${otherwise}
  }`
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
  if (!isBare(description) || !isContainer(description, mode)) return false
  // Keys are counted beforehand, so reading their values must not remove any.
  if (description.kind === 'record' && description.rules.length && !isPlain(description.values))
    return false
  if (description.kind !== 'object') return !mode.text
  return !orderOf(description).late.length && !refusesUnknownKeys(description, mode)
}

/** A condition that is true if a plain container is valid, its content aside. */
export function acceptContainer(code: Code, description: Container, name: string): string {
  const { kind } = description
  const terms = [
    kind === 'object'
      ? objectTest(code, name)
      : kind === 'record'
        ? `${code.constant(isBareObject)}(${name})`
        : `Array.isArray(${name})`,
  ]
  if (description.kind === 'tuple') terms.push(`${name}.length === ${description.items.length}`)
  return [...terms, ...rulesSource(code, description, name)].join(' && ')
}

function objectTest(code: Code, name: string): string {
  const other = `!(${name} instanceof ${code.constant(JsonPart)}) && ${code.constant(isObject)}(${name})`
  return `${name} != null && (${name}.constructor === Object && !Array.isArray(${name}) || ${other})`
}

// Any key may be a record's own, `constructor` too.
function isBareObject(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false
  return (
    Object.getPrototypeOf(value) === Object.prototype &&
    typeof (value as { toJSON?: unknown }).toJSON !== 'function'
  )
}

/** A loop over the entries that a record keeps, each in `key` and `given`. `dropped` runs for others. */
export function entriesSource(
  code: Code,
  { keys }: RecordDescription,
  { source }: Mode,
  statements: string,
  dropped = '',
): string {
  const slot =
    keys &&
    ({
      description: keys,
      mode: exactModeOf(source),
      name: 'key',
      up: 'place',
      key: 'key',
      within: 'object',
    } as const)
  return `for (const key in value) {
    if (!Object.prototype.hasOwnProperty.call(value, key)) continue
    if (run.full) break
    const given = value[key]
    if (key === '__proto__' || given === undefined) {
      ${dropped}
      continue
    }
    ${slot ? `if (!(${acceptScalar(code, slot) ?? false})) ${visitSource(code, slot)}` : ''}
    ${statements}
  }`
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
    const run = new Run({ source: 'json' })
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

/** The slot of a whole value, which generated code takes as its argument `value`. */
export function rootSlot(description: Description, mode: Mode): Slot {
  return { description, mode, name: 'value', up: 'undefined', key: 'undefined', within: 'nothing' }
}
