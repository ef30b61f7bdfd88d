// Compiles a schema into functions that build JSON text, with no clean value in between.
import {
  acceptContainer,
  constantsOf,
  fieldSource,
  isPlain,
  isPlainContainer,
  placeSource,
  visitSource,
  type Slot,
} from './accept.js'
import { Code, literal } from './code.js'
import { readSource, type Read } from './compile-read.js'
import type { Description, ObjectDescription, ScalarDescription } from './description.js'
import { escaped, isoText } from './json-text.js'
import { isFixed, isScalar } from './kinds.js'
import { modeWithin, type Mode } from './mode.js'
import { looksAround } from './rules.js'
import type { Container, Loop } from './run.js'

/** The result gives JSON text, or `undefined`. It throws at the first issue. */
export function compileWrite(description: Description, mode: Mode): Read {
  const code = new Code()
  const slot: Slot = {
    description,
    mode,
    name: 'value',
    up: 'undefined',
    key: 'undefined',
    within: 'nothing',
  }
  const { source, parts, optional } = pieceOf(code, slot)
  const text = optional ? `value === undefined ? undefined : ${joined(parts)}` : joined(parts)
  return code.build('value, run', `let clean\n${source}\nreturn ${text}`)
}

/** Fixed text, or an expression. */
type Part = string | { readonly source: string }

interface Piece {
  /** Statements that check the value and leave in its variable what `parts` need. */
  readonly source: string
  readonly parts: readonly Part[]
  /** Whether the variable may then be `undefined`, so that nothing is written. */
  readonly optional: boolean
}

// Each `+` makes a node of a rope that must be flattened later, so fixed neighbours are merged.
function joined(parts: readonly Part[]): string {
  const merged: Part[] = []
  for (const part of parts) {
    const last = merged.at(-1)
    if (typeof part === 'string' && typeof last === 'string')
      merged[merged.length - 1] = last + part
    else merged.push(part)
  }
  return merged
    .map((part) => (typeof part === 'string' ? literal(part) : `(${part.source})`))
    .join(' + ')
}

function pieceOf(code: Code, slot: Slot): Piece {
  const { description, name } = slot
  if (isPlain(description) && isScalar(description)) {
    const optional = slot.within !== 'array' && mayBeAbsent(description)
    const parts = scalarParts(code, description, name)
    const orNull = { source: `${name} === null ? 'null' : ${joined(parts)}` }
    return {
      source: readSource(code, slot),
      parts: description.nullable ? [orNull] : parts,
      optional,
    }
  }

  const stringify = (value: string) => `${name} = JSON.stringify(${value})`
  const parts = [{ source: name }]
  if (!writesText(description, slot.mode)) {
    // In an array, only a `lazy` that threw leaves nothing, and the text is then never sent.
    return {
      source: `${readSource(code, slot)}\n${stringify(name)}`,
      parts,
      optional: slot.within !== 'array',
    }
  }
  const write = code.constant(writerOf(description, modeWithin(description, slot.mode)))
  const source = [
    `if (${acceptContainer(code, description, name)}) ${name} = ${write}(${name}, ${placeSource(code, slot)}, run)`,
    ...constantsOf(slot).map(
      ([given, clean]) =>
        `if (${name} === ${given}) ${name} = ${code.constant(JSON.stringify(clean))}`,
    ),
    stringify(visitSource(code, slot)),
  ].join('\nelse ')
  return { source, parts, optional: slot.within !== 'array' && description.optional }
}

function mayBeAbsent({ optional, default: fallback }: ScalarDescription): boolean {
  return optional && (!fallback || fallback.computed)
}

function scalarParts(code: Code, { kind, oneOf }: ScalarDescription, name: string): Part[] {
  if (kind === 'boolean') return [{ source: `${name} ? 'true' : 'false'` }]
  if (kind === 'number') return [{ source: `'' + ${name}` }]
  if (kind === 'date') return ['"', { source: `${code.constant(isoText)}(${name})` }, '"']
  const harmless = oneOf?.values.every(
    (value) => typeof value === 'string' && escaped(value) === value,
  )
  return ['"', { source: harmless ? name : `${code.constant(escaped)}(${name})` }, '"']
}

/** A test that reads its parent needs the clean value, so that parent is built and stringified. */
function writesText(description: Description, mode: Mode): description is Container {
  if (!isPlainContainer(description, mode)) return false
  return childrenOf(description).every((child) => isFixed(child) && !looksAround(child))
}

function childrenOf(container: Container): readonly Description[] {
  if (container.kind === 'object') return container.fields.map(({ description }) => description)
  return container.kind === 'array' ? [container.item!] : container.items
}

const writers = new WeakMap<Container, Map<Mode, Loop>>()

function writerOf(description: Container, mode: Mode): Loop {
  const byMode = writers.get(description) ?? new Map<Mode, Loop>()
  if (!byMode.has(mode)) {
    const code = new Code()
    const body =
      description.kind === 'object'
        ? objectSource(code, description, mode)
        : listSource(code, description, mode)
    writers.set(
      description,
      byMode.set(mode, code.build('value, place, run', `let clean\n${body}`)),
    )
  }
  return byMode.get(mode)!
}

function objectSource(code: Code, { fields }: ObjectDescription, mode: Mode): string {
  const lines = [`let text = ''`]
  let waiting: Part[] = ['{']
  // Whether a field has been written: known here, or only when the code runs.
  let written: boolean | 'maybe' = false

  for (const [index, { key, description }] of fields.entries()) {
    const name = `field${index}`
    const piece = pieceOf(code, {
      description,
      mode,
      name,
      up: 'place',
      key: literal(key),
      within: 'object',
    })
    lines.push(`let ${name} = ${fieldSource(code, key)}`, piece.source)
    const comma: Part =
      written === 'maybe' ? { source: `text.length > 1 ? ',' : ''` } : written ? ',' : ''
    const parts = [comma, `${JSON.stringify(key)}:`, ...piece.parts]
    if (!piece.optional) {
      waiting.push(...parts)
      written = true
      continue
    }
    if (waiting.length) lines.push(`text += ${joined(waiting)}`)
    waiting = []
    lines.push(`if (${name} !== undefined) text += ${joined(parts)}`)
    written ||= 'maybe'
  }
  return `${lines.join('\n')}\nreturn text + ${joined([...waiting, '}'])}`
}

function listSource(code: Code, list: Exclude<Container, ObjectDescription>, mode: Mode): string {
  const itemOf = (description: Description, name: string, key: string) => {
    const { source, parts } = pieceOf(code, {
      description,
      mode,
      name,
      up: 'place',
      key,
      within: 'array',
    })
    return { source: `let ${name} = value[${key}]\n${source}`, parts }
  }
  if (list.kind === 'tuple') {
    const items = list.items.map((item, index) => itemOf(item, `item${index}`, `${index}`))
    const parts = items.flatMap(({ parts }, index) => (index ? [',', ...parts] : parts))
    return `${items.map(({ source }) => source).join('\n')}\nreturn ${joined(['[', ...parts, ']'])}`
  }
  const { source, parts } = itemOf(list.item!, 'item', 'index')
  return `let text = '['
    for (let index = 0; index < value.length; index++) {
      ${source}
      text += index ? ${joined([',', ...parts])} : ${joined(parts)}
    }
    return text + ']'`
}
