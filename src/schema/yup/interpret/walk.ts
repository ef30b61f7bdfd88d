// The interpreter. It is the only source of issues: compiled code accepts a value, or comes here.
import { JsonPart } from '../../contract.js'
import { fieldOf } from '../../own-field.js'
import { jsonText } from '../../text/json.js'
import { checkSize, checkRules, checkType } from './check-rules.js'
import { keepContent, keepCopy } from './keep-content.js'
import { convert, REFUSED } from './convert.js'
import type {
  ArrayDescription,
  Description,
  Field,
  LazyDescription,
  ObjectDescription,
  RecordDescription,
  Reference,
  ValueDescription,
} from '../describe/description.js'
import { isFixed, isObject, keepsContent } from '../describe/kinds.js'
import { exactModeOf, modeOf, modeWithin, type Mode } from './mode.js'
import { orderOf } from './field-order.js'
import { placeOf, scopeAt, type Place } from './place.js'
import { jsonInField } from './from-text.js'
import { readUnion } from './read-union.js'
import { readVariant } from './read-variant.js'
import { resolved } from './resolve-conditions.js'
import { countOf, mostItemsOf } from './built-in-rules.js'
import type { Container, Run } from './run-state.js'

type Fields = Record<string, unknown>

/** Returns the clean form of the value at `place`, and tells `run` what is wrong with it. */
export function visit(place: Place, mode: Mode, run: Run): unknown {
  if (run.full) return undefined
  const { description, original } = place
  // One object in a part of its own is a list of one, like any other form field.
  if (original instanceof JsonPart && !(description.kind === 'array' && isObject(original.value))) {
    place.original = original.value
    return visit(place, modeOf('json', mode.strict), run)
  }
  if (description.kind === 'ref') {
    const copy = description.reference.get(scopeAt(place, original, run.shared.context))
    return keepCopy(copy, description.reference, place, mode, run)
  }
  if (isFixed(description as Description))
    return visitValue(place, description as ValueDescription, mode, run)

  if (mode.text && description.kind === 'lazy' && tookJson(place, description, mode, run)) {
    return visit(place, mode, run)
  }

  let subject = original
  const conditions = 'conditions' in description ? description.conditions : undefined
  if (!run.trials && conditions?.references.some(isToSelf)) {
    subject = trial({ ...place }, mode, run)
  }
  const chosen = resolved(place, 'resolve' in description ? description : conditions!, subject, run)
  if (!chosen) return undefined
  place.description = chosen
  return visit(place, mode, run)
}

/**
 * A `lazy` sees JSON in a field as text first. If it then wants an object or an array, or has no
 * answer, the text is parsed, and it must be asked again.
 */
function tookJson(place: Place, lazy: LazyDescription, mode: Mode, run: Run): boolean {
  const { original } = place
  const part =
    !lazy.constant &&
    (jsonText(original, mode.source, 'object') ?? jsonText(original, mode.source, 'array'))
  if (!part) return false
  run.trials++
  const chosen = resolved(place, lazy, original, run)
  run.trials--
  if (chosen && !(isFixed(chosen) && jsonInField(chosen, original, mode))) return false
  place.original = part
  return true
}

const isToSelf = ({ target }: Reference) => target === 'self'

/** Reads a value only to learn what a condition should see. */
function trial(place: Place, mode: Mode, run: Run): unknown {
  run.trials++
  const value = visit(place, mode, run)
  run.trials--
  return value
}

function visitValue(place: Place, description: ValueDescription, outer: Mode, run: Run): unknown {
  const stripped = description.strip && typeof place.key === 'string'
  if (stripped && outer.source === 'output') return undefined
  const part = outer.text && jsonInField(description, place.original, outer)
  if (part) {
    place.original = part
    return visit(place, outer, run)
  }
  const mode = modeWithin(description, outer)

  // As in Yup, a stripped field is checked as absent, unless its object is strict.
  let value = stripped && !outer.strict ? undefined : convert(place, description, mode, run)
  if (value === REFUSED) return place.original
  // JSON has no other way to write a hole in an array.
  if (value === undefined && mode.source === 'output' && typeof place.key === 'number') value = null
  if (!checkType(place, description, value, run)) return stripped ? undefined : value

  let unknownKeys: string[] | undefined
  if (value !== undefined && value !== null) {
    if (description.kind === 'array' && (value as unknown[]).length > mostItemsOf(description)) {
      const items = visitOverlong(value as unknown[], place, description, mode, run)
      return stripped ? undefined : items
    }
    if (description.kind === 'record' && isOverfull(value as Fields, description)) {
      checkSize(place, description, value, run)
      return stripped ? undefined : {}
    }
    if (description.kind === 'object' && refusesUnknownKeys(description, mode)) {
      const { declared } = orderOf(description)
      unknownKeys = Object.keys(value).filter((key) => !declared.has(key))
    }
    value = visitContent(value, place, description, mode, run)
  }
  checkRules(place, description, value, run, unknownKeys)
  return stripped ? undefined : value
}

/** Refuses an array that has too many items, at the cost of only as many as it may have. */
function visitOverlong(
  items: unknown[],
  place: Place,
  description: ArrayDescription,
  mode: Mode,
  run: Run,
): unknown[] {
  const allowed = items.slice(0, mostItemsOf(description))
  const clean = visitContent(allowed, place, description, mode, run) as unknown[]
  const all = (place.content = clean.concat(items.slice(allowed.length)))
  checkSize(place, description, all, run)
  return all
}

function isOverfull(entries: Fields, description: RecordDescription): boolean {
  const most = mostItemsOf(description)
  return most < Infinity && countOf(entries) > most
}

/** A reply drops what it does not declare, whatever the schema says. */
export function refusesUnknownKeys({ rules }: ObjectDescription, { source }: Mode): boolean {
  return source !== 'output' && rules.some(({ kind }) => kind === 'closed')
}

/** Whether it describes what it holds, as `object({ ... })` does and `object()` does not. */
export function isContainer(description: Description, { source }: Mode): description is Container {
  const { kind } = description
  if (kind === 'object') return !keepsContent(description, source === 'output')
  return kind === 'array' ? description.item !== undefined : kind === 'tuple' || kind === 'record'
}

function visitContent(
  value: unknown,
  place: Place,
  description: Description,
  mode: Mode,
  run: Run,
) {
  const { kind } = description
  if (kind === 'variant') return readVariant(value as object, place, mode, run, visit)
  if (kind === 'union') return readUnion(value, place, mode, run, visit)
  if (!isContainer(description, mode)) {
    const open = kind === 'mixed' || kind === 'object' || kind === 'array'
    return open ? keepContent(value, place, mode, run) : value
  }
  place.content = value
  const compiled = run.shared.compiler?.(description, mode)
  const clean = compiled
    ? compiled(value as never, place, run)
    : loop(value, place, description, mode, run)
  place.content = clean
  const whole =
    description.kind === 'object'
      ? withLateFields(clean as Fields, value as Fields, place, description, mode, run)
      : clean
  run.release(place)
  return whole
}

function loop(value: unknown, place: Place, description: Container, mode: Mode, run: Run): unknown {
  if (description.kind === 'object') {
    const clean: Fields = {}
    for (const field of orderOf(description).early) {
      assign(clean, field.key, visit(fieldAt(field, value as Fields, place), mode, run))
    }
    return clean
  }
  if (description.kind === 'record')
    return loopOfRecord(value as Fields, place, description, mode, run)
  const items = value as unknown[]
  const clean: unknown[] = []
  for (let index = 0; index < items.length && !run.full; index++) {
    const item = description.kind === 'array' ? description.item! : description.items[index]!
    clean.push(visit(placeOf(place, index, item, items[index]), mode, run))
  }
  return clean
}

function loopOfRecord(
  entries: Fields,
  place: Place,
  { keys, values }: RecordDescription,
  mode: Mode,
  run: Run,
): Fields {
  const clean: Fields = {}
  for (const key of Object.keys(entries)) {
    if (run.full) break
    const given = entries[key]
    // Assigning that key would set the prototype of the result.
    if (key === '__proto__' || given === undefined) continue
    if (keys) visit(placeOf(place, key, keys, key), exactModeOf(mode.source), run)
    assign(clean, key, visit(placeOf(place, key, values, given), mode, run))
  }
  return clean
}

function withLateFields(
  siblings: Fields,
  source: Fields,
  place: Place,
  description: ObjectDescription,
  mode: Mode,
  run: Run,
): Fields {
  const { late, circular, borrowed } = orderOf(description)
  if (!late.length) return siblings
  for (const key of borrowed) assign(siblings, key, fieldOf(source, key))
  for (const field of late) {
    const read = circular.has(field) ? trial : visit
    assign(siblings, field.key, read(fieldAt(field, source, place), mode, run))
  }
  if (!run.trials) {
    for (const field of circular)
      assign(siblings, field.key, visit(fieldAt(field, source, place), mode, run))
  }
  const clean: Fields = {}
  for (const { key } of description.fields) assign(clean, key, fieldOf(siblings, key))
  return clean
}

function fieldAt({ key, description }: Field, source: Fields, up: Place): Place {
  return placeOf(up, key, description, fieldOf(source, key))
}

function assign(fields: Fields, key: string, value: unknown): void {
  if (value !== undefined) fields[key] = value
  else if (Object.hasOwn(fields, key)) delete fields[key]
}
