// Compiles a schema into functions that build JSON text, with no clean value in between.
import { Code, literal } from '../../generate/code.js'
import { joined } from '../../generate/join-text.js'
import { escaped } from '../../generate/json-text.js'
import {
  listSource,
  objectSource,
  scalarParts,
  tupleSource,
  type Piece,
  type Scalar,
} from '../../generate/write-json.js'
import type { Description, RecordDescription, ScalarDescription } from '../describe/description.js'
import { childrenOf, IS_SCALAR, isScalar } from '../describe/kinds.js'
import { isSelfContained } from '../interpret/field-order.js'
import { modeWithin, type Mode } from '../interpret/mode.js'
import type { Container, Loop } from '../interpret/run-state.js'
import {
  acceptContainer,
  constantsOf,
  entriesSource,
  fieldSource,
  isPlain,
  isPlainContainer,
  isPlainVariant,
  placeSource,
  rootSlot,
  variantSource,
  visitSource,
  type Slot,
} from './accept-source.js'
import { readSource, type Read } from './compile-read.js'

/** The result gives JSON text, or `undefined`. It throws at the first issue. */
export function compileWrite(description: Description, mode: Mode): Read {
  const code = new Code()
  const slot = rootSlot(description, mode)
  const { source, parts, optional } = pieceOf(code, slot)
  const text = optional ? `value === undefined ? undefined : ${joined(parts)}` : joined(parts)
  return code.build('value, run', `let clean\n${source}\nreturn ${text}`)
}

function pieceOf(code: Code, slot: Slot): Piece {
  const { description, name } = slot
  // An array's item is never absent, but for a `lazy` that threw, and the text is then not sent.
  const mayBeLeftOut = slot.within !== 'array'
  if (isPlain(description) && isScalar(description)) {
    const parts = scalarParts(code, name, scalarOf(description))
    return {
      source: readSource(code, slot),
      parts,
      optional: mayBeLeftOut && mayBeAbsent(description),
    }
  }

  const stringify = (value: string) => `${name} = JSON.stringify(${value})`
  const interpreted = stringify(visitSource(code, slot))
  const parts = [{ source: name }]
  let usual: string
  if (isPlainVariant(description)) {
    usual = variantSource(code, slot, (member) => pieceOf(code, member).source, interpreted)
  } else if (writesText(description, slot.mode)) {
    const write = code.constant(writerOf(description, modeWithin(description, slot.mode)))
    usual = `if (${acceptContainer(code, description, name)}) ${name} = ${write}(${name}, ${placeSource(code, slot)}, run)`
  } else {
    return {
      source: `${readSource(code, slot)}\n${stringify(name)}`,
      parts,
      optional: mayBeLeftOut,
    }
  }
  const constants = constantsOf(slot).map(
    ([given, clean]) =>
      `if (${name} === ${given}) ${name} = ${code.constant(JSON.stringify(clean))}`,
  )
  const optional =
    description.optional || ('members' in description && !description.members.every(isPlain))
  return {
    source: [usual, ...constants, interpreted].join('\nelse '),
    parts,
    optional: mayBeLeftOut && optional,
  }
}

function mayBeAbsent({ optional, default: fallback }: ScalarDescription): boolean {
  return optional && (!fallback || fallback.computed)
}

function scalarOf({ kind, oneOf, nullable }: ScalarDescription): Scalar {
  if (kind === 'day' || kind === 'decimal') return { kind: 'string', nullable }
  return {
    kind,
    nullable,
    choices: kind === 'string' ? oneOf?.values.filter(IS_SCALAR.string) : undefined,
  }
}

/** A test that reads its parent needs the clean value, so that parent is built and stringified. */
function writesText(description: Description, mode: Mode): description is Container {
  return isPlainContainer(description, mode) && childrenOf(description).every(isSelfContained)
}

const writers = new WeakMap<Container, Map<Mode, Loop>>()

function writerOf(description: Container, mode: Mode): Loop {
  const byMode = writers.get(description) ?? new Map<Mode, Loop>()
  if (!byMode.has(mode)) {
    const code = new Code()
    const source = `let clean\n${contentSource(code, description, mode)}`
    writers.set(description, byMode.set(mode, code.build('value, place, run', source)))
  }
  return byMode.get(mode)!
}

function contentSource(code: Code, container: Container, mode: Mode): string {
  const within = container.kind === 'array' || container.kind === 'tuple' ? 'array' : 'object'
  const pieceAt = (
    description: Description,
    name: string,
    key: string,
    given = `value[${key}]`,
  ) => {
    const piece = pieceOf(code, { description, mode, name, up: 'place', key, within })
    return { ...piece, source: `let ${name} = ${given}\n${piece.source}` }
  }
  switch (container.kind) {
    case 'object':
      return objectSource(
        container.fields.map(({ key, description }, index) => {
          const name = `field${index}`
          return { key, name, ...pieceAt(description, name, literal(key), fieldSource(code, key)) }
        }),
      )
    case 'array':
      return listSource(pieceAt(container.item!, 'item', 'index'))
    case 'tuple':
      return tupleSource(container.items.map((item, at) => pieceAt(item, `item${at}`, `${at}`)))
    case 'record':
      return recordSource(code, container, mode, pieceAt(container.values, 'item', 'key', 'given'))
  }
}

function recordSource(code: Code, record: RecordDescription, mode: Mode, item: Piece): string {
  const labels = code.constant(new Labels())
  const statements = `${item.source}
    if (item !== undefined) text += ${joined([{ source: `${labels}.of(key, count++)` }, ...item.parts])}`
  return `let text = '{', count = 0
    ${entriesSource(code, record, mode, statements)}
    return text + '}'`
}

const MAX_LABELS = 1000
const MAX_LABEL_LENGTH = 100

/** The text before each value of a record. It is kept, as most records have the last one's keys. */
class Labels {
  private readonly keys: string[] = []
  private readonly texts: string[] = []

  of(key: string, index: number): string {
    if (this.keys[index] === key) return this.texts[index]!
    const text = `${index ? ',"' : '"'}${escaped(key)}":`
    if (index <= this.keys.length && index < MAX_LABELS && key.length <= MAX_LABEL_LENGTH) {
      this.keys[index] = key
      this.texts[index] = text
    }
    return text
  }
}
