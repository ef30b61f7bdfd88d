// Compiles a schema into functions that build JSON text, with no clean value in between.
import {
  FEW_CHOICES,
  acceptContainer,
  constantsOf,
  fieldSource,
  isPlain,
  isPlainContainer,
  placeSource,
  visitSource,
  rootSlot,
  type Slot,
} from './accept-source.js'
import { Code, literal } from '../../generate/code.js'
import { readSource, type Read } from './compile-read.js'
import type { Description, ObjectDescription, ScalarDescription } from '../describe/description.js'
import { escaped, isoText } from '../../generate/json-text.js'
import { childrenOf, IS_SCALAR, isFixed, isScalar } from '../describe/kinds.js'
import { modeWithin, type Mode } from '../interpret/mode.js'
import { joined, type Part } from '../../generate/join-text.js'
import { looksAround } from '../interpret/rules.js'
import type { Container, Loop } from '../interpret/pass.js'

/** The result gives JSON text, or `undefined`. It throws at the first issue. */
export function compileWrite(description: Description, mode: Mode): Read {
  const code = new Code()
  const slot = rootSlot(description, mode)
  const { source, parts, optional } = pieceOf(code, slot)
  const text = optional ? `value === undefined ? undefined : ${joined(parts)}` : joined(parts)
  return code.build('value, run', `let clean\n${source}\nreturn ${text}`)
}

interface Piece {
  /** Statements that check the value and leave in its variable what `parts` need. */
  readonly source: string
  readonly parts: readonly Part[]
  /** Whether the variable may then be `undefined`, so that nothing is written. */
  readonly optional: boolean
}

function pieceOf(code: Code, slot: Slot): Piece {
  const { description, name } = slot
  if (isPlain(description) && isScalar(description)) {
    const optional = slot.within !== 'array' && mayBeAbsent(description)
    return { source: readSource(code, slot), parts: scalarParts(code, description, name), optional }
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

function scalarParts(code: Code, description: ScalarDescription, name: string): Part[] {
  const { kind, oneOf, nullable } = description
  const listed = kind === 'string' ? oneOf?.values.filter(IS_SCALAR.string) : undefined
  const few = kind === 'boolean' ? [true, false] : listed
  if (few?.length && few.length <= FEW_CHOICES) {
    const values = nullable ? [...few, null] : few
    return [
      {
        cases: values.map((value) => [
          `${name} === ${code.constant(value)}`,
          JSON.stringify(value),
        ]),
      },
    ]
  }
  const quoted = (text: unknown): Part[] => [
    '"',
    { source: `${code.constant(text)}(${name})` },
    '"',
  ]
  const parts =
    kind === 'number' ? [{ source: `'' + ${name}` }] : quoted(kind === 'date' ? isoText : escaped)
  return nullable ? [{ source: `${name} === null ? 'null' : ${joined(parts)}` }] : parts
}

/** A test that reads its parent needs the clean value, so that parent is built and stringified. */
function writesText(description: Description, mode: Mode): description is Container {
  if (!isPlainContainer(description, mode)) return false
  return childrenOf(description).every((child) => isFixed(child) && !looksAround(child))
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
      written === 'maybe'
        ? {
            cases: [
              ['text.length > 1', ','],
              ['true', ''],
            ],
          }
        : written
          ? ','
          : ''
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
