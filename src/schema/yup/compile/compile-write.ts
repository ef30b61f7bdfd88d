// Compiles a schema into functions that write JSON, with no clean value in between.
import type { JsonText } from '../../contract.js'
import { Code, fieldSource, literal } from '../../generate/code.js'
import { written, type JsonOutput } from '../../generate/json-output.js'
import { Labels } from '../../generate/labels.js'
import {
  fixedSource,
  listSource,
  memberSource,
  objectSource,
  scalarSource,
  tupleSource,
  type Piece,
  type Scalar,
} from '../../generate/write-json.js'
import type { Description, RecordDescription, ScalarDescription } from '../describe/description.js'
import { childrenOf, IS_SCALAR, isScalar } from '../describe/kinds.js'
import { isSelfContained } from '../interpret/field-order.js'
import { modeWithin, type Mode } from '../interpret/mode.js'
import type { Place } from '../interpret/place.js'
import type { Container, Run } from '../interpret/run-state.js'
import {
  acceptContainer,
  constantsOf,
  entriesSource,
  isPlain,
  isPlainContainer,
  isPlainVariant,
  placeSource,
  rootSlot,
  variantSource,
  visitSource,
  type Slot,
} from './accept-source.js'
import { readSource } from './compile-read.js'

/** The result throws at the first issue. */
export function compileWrite(
  description: Description,
  mode: Mode,
): (value: unknown, run: Run) => JsonText | undefined {
  const code = new Code()
  const { source } = pieceOf(code, rootSlot(description, mode))
  const write = code.build<Write>('value, out, run', `let clean\n${source}`)
  return (value, run) => written(write, value, run)
}

type Write = (value: unknown, out: JsonOutput, run: Run, place?: Place) => void

function pieceOf(code: Code, slot: Slot): Piece {
  const { description, name } = slot
  // An array's item is never absent, but for a `lazy` that threw, and the text is then not sent.
  const mayBeLeftOut = slot.within !== 'array'
  if (isPlain(description) && isScalar(description)) {
    const optional = mayBeLeftOut && mayBeAbsent(description)
    const write = scalarSource(code, name, scalarOf(description))
    const ifPresent = optional ? `if (${name} !== undefined)` : ''
    return { source: `${readSource(code, slot)};\n${ifPresent} ${write}`, optional }
  }

  const stringify = (value: string): string => `out.json(JSON.stringify(${value}))`
  const interpreted = stringify(visitSource(code, slot))
  let usual: string
  if (isPlainVariant(description)) {
    usual = variantSource(code, slot, (member) => pieceOf(code, member).source, interpreted)
  } else if (writesText(description, slot.mode)) {
    const write = code.constant(writerOf(description, modeWithin(description, slot.mode)))
    usual = `if (${acceptContainer(code, description, name)}) ${write}(${name}, out, run, ${placeSource(code, slot)})`
  } else {
    return { source: `${readSource(code, slot)};\n${stringify(name)}`, optional: mayBeLeftOut }
  }
  const constants = constantsOf(slot).map(
    ([given, clean]) =>
      `if (${name} === ${given}) ${clean === undefined ? '{}' : fixedSource(JSON.stringify(clean))}`,
  )
  const optional =
    description.optional || ('members' in description && !description.members.every(isPlain))
  return {
    source: [usual, ...constants, interpreted].join('\nelse '),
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

const writers = new WeakMap<Container, Map<Mode, Write>>()

function writerOf(description: Container, mode: Mode): Write {
  const byMode = writers.get(description) ?? new Map<Mode, Write>()
  if (!byMode.has(mode)) {
    const code = new Code()
    const source = `let clean\n${contentSource(code, description, mode)}`
    writers.set(description, byMode.set(mode, code.build('value, out, run, place', source)))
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
        container.fields.map(({ key, description }, index) => ({
          key,
          ...pieceAt(description, `field${index}`, literal(key), fieldSource(code, key)),
        })),
      )
    case 'array':
      return listSource(pieceAt(container.item!, 'item', 'index').source)
    case 'tuple':
      return tupleSource(
        container.items.map((item, at) => pieceAt(item, `item${at}`, `${at}`).source),
      )
    case 'record':
      return recordSource(code, container, mode, pieceAt(container.values, 'item', 'key', 'given'))
  }
}

function recordSource(code: Code, record: RecordDescription, mode: Mode, item: Piece): string {
  const label = `${code.constant(new Labels())}.write(out, key, count++)`
  const entries = entriesSource(code, record, mode, memberSource(label, item))
  return `let count = 0\n${fixedSource('{')}\n${entries}\n${fixedSource('}')}`
}
