// A draft is a value for a schema, in which each generated scalar is still a `Blank`.
import { isRecord, type JsonSchema } from '../../schema/json-schema/types.js'
import type { Validator } from '../validator.js'
import { choicesOf, type Choice } from './choice.js'
import type { Dice } from './dice.js'
import { ordinaryScalar, randomScalar } from './scalars.js'
import type { Path } from './types.js'
import { Upload } from './uploads.js'

/** A scalar that a known value may replace, such as an `id` from an earlier reply. */
export class Blank {
  constructor(
    readonly path: Path,
    readonly schema: JsonSchema,
    /** What is sent if nothing replaces it. Undefined if no valid value could be made. */
    readonly value: unknown,
    /** Whether it is replaced whenever it can be, and not only if it looks like a reference. */
    readonly wantsKnown = false,
  ) {}

  toJSON(): unknown {
    const value = this.value as { toJSON?(): unknown } | undefined
    return value?.toJSON ? value.toJSON() : value
  }
}

/**
 * `least` has only what is required, `full` has every field, and a number has each schema's example
 * of that index.
 */
export type Style = 'least' | 'full' | 'random' | number

export interface Tools {
  readonly validator: Validator
  readonly dice: Dice
}

/** From this depth on a value holds only what it must, so that a recursive schema ends. */
const DEEP = 6

export function isContainer({ type }: Choice): boolean {
  return type === 'object' || type === 'array'
}

/** Whether a part of a draft is a plain object. */
export function isFields(draft: unknown): draft is Record<string, unknown> {
  return isRecord(draft) && !(draft instanceof Blank || draft instanceof Upload)
}

/** A copy of a draft, with each value that holds no other changed. */
export function mapLeaves(draft: unknown, change: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(draft)) return draft.map((item) => mapLeaves(item, change))
  if (!isFields(draft)) return change(draft)
  const entries = Object.entries(draft).map(([key, value]) => [key, mapLeaves(value, change)])
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

function nameOf(path: Path): string {
  return path.findLast((key) => typeof key === 'string') ?? ''
}

export function draftOf(schema: JsonSchema, path: Path, wanted: Style, tools: Tools): unknown {
  if (path.length > DEEP * 4) return undefined
  const style = path.length >= DEEP ? 'least' : wanted
  let choices = choicesOf(schema, tools.validator)
  if (typeof style === 'number') {
    const examples = [...new Set(choices.flatMap((choice) => choice.examples))]
    const example = examples[style] ?? examples[0]
    if (tools.validator.fits(schema, example)) return example
  }
  if (style === 'random') choices = tools.dice.rotate(choices)
  if (path.length >= DEEP) choices = choices.toSorted((one, other) => sizeOf(one) - sizeOf(other))
  for (const choice of choices) {
    const draft = draftFor(choice, path, style, tools)
    if (draft !== undefined) return isContainer(choice) ? draft : new Blank(path, schema, draft)
  }
  return new Blank(path, schema, undefined)
}

function sizeOf(choice: Choice): number {
  return isContainer(choice) ? 1 + choice.all('required').length : 0
}

export function draftFor(choice: Choice, path: Path, style: Style, tools: Tools): unknown {
  if (choice.type === 'object') return objectOf(choice, path, style, tools)
  if (choice.type !== 'array') {
    return (style === 'random' ? randomScalar : ordinaryScalar)(choice, tools.dice, nameOf(path))
  }
  const usual = style === 'random' ? tools.dice.below(4) : Number(path.length < DEEP)
  return arrayOf(choice, usual, path, style, tools)
}

/** As near to `count` items as the schema allows. */
export function arrayOf(
  choice: Choice,
  count: number,
  path: Path,
  style: Style,
  tools: Tools,
): unknown[] {
  const [least, most] = choice.range('Items')
  const fixed = choice.all('prefixItems').length
  const limit = choice.all('items').includes(false) ? fixed : most
  const isUnique = choice.all('uniqueItems').includes(true)
  const items = new Map<unknown, unknown>()
  const length = Math.min(Math.max(count, least, fixed), limit)
  for (let tries = 0; items.size < length && tries < length + 20; tries++) {
    const index = items.size
    const schema = choice.at(Math.min(index, fixed))
    const item = draftOf(schema, [...path, index], tries > index ? 'random' : style, tools)
    items.set(isUnique ? JSON.stringify(item) : index, item)
  }
  return [...items.values()]
}

function objectOf(choice: Choice, path: Path, style: Style, tools: Tools): object {
  const required = choice.all('required')
  const wanted = (): boolean => (style === 'random' ? tools.dice.oneIn(2) : style !== 'least')
  const keys = new Set(choice.keys.filter((key) => required.includes(key) || wanted()))
  const [least, most] = choice.range('Properties')
  const count = Math.min(Math.max(least, Number(isMap(choice) && wanted())), most)
  for (const key of choice.keys) if (keys.size < least) keys.add(key)
  for (let tries = 0; keys.size < count && tries < count + 20; tries++) {
    const key = keyOf(choice, tries > 0 ? 'random' : 'least', tools)
    if (key !== undefined) keys.add(key)
  }
  return Object.fromEntries(
    [...keys].map((key) => [key, draftOf(choice.at(key), [...path, key], style, tools)]),
  )
}

/** Whether an object takes keys of the client's choosing. */
export function isMap(choice: Choice): boolean {
  if (choice.all('patternProperties').length > 0) return true
  return choice.keys.length === 0 && !choice.all('additionalProperties').includes(false)
}

/** A key for such an object. */
export function keyOf(choice: Choice, style: Style, tools: Tools): string | undefined {
  const [pattern] = choice.all<object>('patternProperties').flatMap(Object.keys)
  const schema = { type: 'string', ...(pattern && { pattern }), allOf: choice.all('propertyNames') }
  return (draftOf(schema, [], style, tools) as Blank).value as string | undefined
}
