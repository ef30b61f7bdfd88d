// Source text that writes JSON, for the writers of every schema library. The generated function has
// the object or array at hand in `value`, and writes to the `JsonOutput` in `out`.
import { literal, type Code } from './code.js'
import { isoText } from './iso-text.js'

/** Up to this many choices are compared one by one. */
export const FEW_CHOICES = 8

/** Statements that write one value. */
export interface Piece {
  readonly source: string
  /** Whether they may write nothing, as the value is absent. */
  readonly optional: boolean
}

export interface Scalar {
  readonly kind: 'string' | 'number' | 'boolean' | 'date'
  /** All the values that it can have, but `null`, if they are known. */
  readonly choices?: readonly unknown[] | undefined
  readonly nullable: boolean
}

const WORD = 4

/** A statement that writes JSON text which is known now. It stores four bytes at a time. */
export function fixedSource(text: string): string {
  if (Buffer.byteLength(text) > text.length) return `out.json(${literal(text)});`
  const bytes = Buffer.alloc(Math.ceil(text.length / WORD) * WORD)
  bytes.write(text)
  const stores = Array.from({ length: bytes.length / WORD }, (_, index) => {
    return `view.setInt32(at + ${index * WORD}, ${bytes.readInt32LE(index * WORD)}, true)`
  })
  return `{
    const at = out.reserve(${bytes.length}), view = out.view
    ${stores.join('\n')}
    out.length = at + ${text.length}
  }`
}

/** A statement that writes the variable `name`, which is known to hold such a scalar. */
export function scalarSource(code: Code, name: string, scalar: Scalar): string {
  const few = scalar.kind === 'boolean' ? [true, false] : scalar.choices
  const isListed = few?.length && few.length <= FEW_CHOICES
  const asked = [...(scalar.nullable ? [null] : []), ...(isListed ? few.slice(1) : [])].map(
    (value) =>
      `if (${name} === ${code.constant(value)}) ${fixedSource(JSON.stringify(value))} else`,
  )
  const other = isListed
    ? fixedSource(JSON.stringify(few[0]))
    : scalar.kind === 'date'
      ? `out.string(${code.constant(isoText)}(${name}));`
      : `out.${scalar.kind}(${name});`
  return `{ ${[...asked, other].join(' ')} }`
}

/** Statements that write a member of an object. Its `label` is taken back if no value follows. */
export function memberSource(label: string, { source, optional }: Piece): string {
  if (!optional) return `${label}\n${source}`
  return `{
    const beforeLabel = out.length
    ${label}
    const afterLabel = out.length
    ${source}
    if (out.length === afterLabel) out.length = beforeLabel
  }`
}

/** Statements that write an object. */
export function objectSource(fields: readonly (Piece & { readonly key: string })[]): string {
  const firstSure = fields.findIndex(({ optional }) => !optional)
  const members = fields.map((field, index) => {
    const name = `${literal(field.key)}:`
    if (index === 0) return memberSource(fixedSource(firstSure === 0 ? `{${name}` : name), field)
    const followsOne = firstSure >= 0 && firstSure < index
    const label = followsOne ? fixedSource(`,${name}`) : `out.comma()\n${fixedSource(name)}`
    return memberSource(label, field)
  })
  return [firstSure === 0 ? '' : fixedSource('{'), ...members, fixedSource('}')].join('\n')
}

/** Statements that write an array. Those of the item run for each `index`. */
export function listSource(item: string): string {
  return `${fixedSource('[')}
    for (let index = 0; index < value.length; index++) {
      if (index) ${fixedSource(',')}
      ${item}
    }
    ${fixedSource(']')}`
}

/** Statements that write an array of just these items. */
export function tupleSource(items: readonly string[]): string {
  return `${fixedSource('[')}\n${items.join(`\n${fixedSource(',')}\n`)}\n${fixedSource(']')}`
}
