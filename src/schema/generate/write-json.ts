// Source text that writes JSON, for the writers of every schema library. The generated function has
// the object or array at hand in `value`, and builds the result in `text`.
import { literal, type Code } from './code.js'
import { joined, type Part } from './join-text.js'
import { escaped, isoText } from './json-text.js'

/** Up to this many choices are compared one by one. */
export const FEW_CHOICES = 8

/** How generated code writes one value, which it holds in a variable. */
export interface Piece {
  /** Statements that run before the value is written, and leave what `parts` need. */
  readonly source: string
  readonly parts: readonly Part[]
  /** Whether the variable may then be `undefined`, so that nothing is written. */
  readonly optional: boolean
}

/** A field of an object. `name` is its variable. */
interface FieldPiece extends Piece {
  readonly key: string
  readonly name: string
}

export interface Scalar {
  readonly kind: 'string' | 'number' | 'boolean' | 'date'
  /** All the values that it can have, but `null`, if they are known. */
  readonly choices?: readonly unknown[] | undefined
  readonly nullable: boolean
}

/** The text of the variable `name`, which is known to hold such a scalar. */
export function scalarParts(code: Code, name: string, { kind, choices, nullable }: Scalar): Part[] {
  const few = kind === 'boolean' ? [true, false] : choices
  if (few?.length && few.length <= FEW_CHOICES) {
    const cases = (nullable ? [...few, null] : few).map(
      (value) => [`${name} === ${code.constant(value)}`, JSON.stringify(value)] as const,
    )
    return [{ cases }]
  }
  const parts: Part[] =
    kind === 'number'
      ? [{ source: `'' + ${name}` }]
      : ['"', { source: `${code.constant(kind === 'date' ? isoText : escaped)}(${name})` }, '"']
  return nullable ? [{ source: `${name} === null ? 'null' : ${joined(parts)}` }] : parts
}

const COMMA_UNLESS_FIRST: Part = {
  cases: [
    ['text.length > 1', ','],
    ['true', ''],
  ],
}

/** Statements that return the text of an object. */
export function objectSource(fields: readonly FieldPiece[]): string {
  const lines = [`let text = ''`]
  let waiting: Part[] = ['{']
  // Whether a field has been written: known here, or only when the code runs.
  let written: boolean | 'maybe' = false

  for (const { key, name, source, parts, optional } of fields) {
    lines.push(source)
    const comma: Part = written === 'maybe' ? COMMA_UNLESS_FIRST : written ? ',' : ''
    const member = [comma, `${literal(key)}:`, ...parts]
    if (!optional) {
      waiting.push(...member)
      written = true
      continue
    }
    if (waiting.length) lines.push(`text += ${joined(waiting)}`)
    waiting = []
    lines.push(`if (${name} !== undefined) text += ${joined(member)}`)
    written ||= 'maybe'
  }
  return `${lines.join('\n')}\nreturn text + ${joined([...waiting, '}'])}`
}

/** Statements that return the text of an array. The item's `source` runs for each `index`. */
export function listSource({ source, parts }: Omit<Piece, 'optional'>): string {
  return `let text = '['
    for (let index = 0; index < value.length; index++) {
      ${source}
      text += index ? ${joined([',', ...parts])} : ${joined(parts)}
    }
    return text + ']'`
}

/** Statements that return the text of an array of just these items. */
export function tupleSource(items: readonly Omit<Piece, 'optional'>[]): string {
  const parts = items.flatMap(({ parts }, index) => (index ? [',', ...parts] : parts))
  return `${items.map(({ source }) => source).join('\n')}\nreturn ${joined(['[', ...parts, ']'])}`
}
