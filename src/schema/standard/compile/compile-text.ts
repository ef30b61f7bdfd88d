// Generates a quicker `JSON.stringify` for what a library has checked. The shape is only a guess at
// that, since a transform may give anything: a part that is not as guessed is stringified as usual.
import { Code, deferred, fieldSource, type Deferred } from '../../generate/code.js'
import {
  FEW_CHOICES,
  listSource,
  objectSource,
  scalarParts,
  tupleSource,
  type Piece,
  type Scalar,
} from '../../generate/write-json.js'
import { isPlainDate } from '../../generate/json-text.js'
import { joined } from '../../generate/join-text.js'
import { jsonFaultIn } from '../../unwritable.js'
import { kindOf } from '../match-scalar.js'
import {
  isContainer,
  type Container,
  type ListVariant,
  type ObjectVariant,
  type Shape,
} from '../shape.js'

/** The result gives `undefined` for a value that JSON cannot hold, and leaves the reason untold. */
export function compileText(shape: Shape): (value: unknown) => string | undefined {
  const writer: Writer = deferred(() => {
    const code = new Code()
    const { guard, source, parts } = guessOf(code, shape, 'value', false)
    return code.build('value', `if (!(${guard})) return\n${source}\nreturn ${joined(parts)}`)
  })
  return (value) => {
    try {
      return writer.run(value)
    } catch {
      // The caller goes over the whole value again, and finds the place of the fault.
      return undefined
    }
  }
}

/** Gives `undefined` for a value that is not as guessed. */
type Writer = Deferred<[value: unknown], string | undefined>

/** A piece that is right for the variable if `guard` is true. */
interface Guess extends Piece {
  readonly guard: string
}

function guessOf(code: Code, shape: Shape, name: string, optional: boolean): Guess {
  const scalar = scalarOf(shape)
  if (scalar) {
    const guards = [scalarGuard(code, scalar, name)]
    if (scalar.nullable) guards.push(`${name} === null`)
    if (optional) guards.push(`${name} === undefined`)
    const parts = scalarParts(code, name, scalar)
    return { guard: `(${guards.join(' || ')})`, source: '', parts, optional }
  }
  const containers = shape.variants().filter(isContainer)
  const writers = containers.map((variant) => `${code.constant(writerOf(variant))}.run(${name})`)
  const text = [...writers, `${code.constant(stringify)}(${name})`].join(' ?? ')
  return {
    guard: optional ? 'true' : `${name} !== undefined`,
    source: `if (${name} !== undefined) ${name} = ${text}`,
    parts: [{ source: name }],
    optional,
  }
}

function stringify(value: unknown): string {
  const text = jsonFaultIn(value) ? undefined : (JSON.stringify(value) as string | undefined)
  if (text === undefined) throw new TypeError('The value has no JSON text.')
  return text
}

const SCALARS = new Map<string, Scalar['kind']>([
  ['string', 'string'],
  ['datetime', 'string'],
  ['number', 'number'],
  ['boolean', 'boolean'],
  ['date', 'date'],
])

function scalarOf(shape: Shape): Scalar | undefined {
  const all = shape.variants()
  const variants = all.filter((one) => one.kind !== 'literal' || one.value != null)
  const [kind, other] = new Set(variants.map((variant) => SCALARS.get(kindOf(variant))))
  if (!kind || other || variants.some((one) => !SCALARS.has(kindOf(one)))) return undefined
  const isListed = kind === 'string' && variants.length <= FEW_CHOICES
  return {
    kind,
    choices:
      isListed && variants.every((one) => one.kind === 'literal')
        ? variants.map(({ value }) => value)
        : undefined,
    nullable: variants.length < all.length,
  }
}

function scalarGuard(code: Code, { kind, choices }: Scalar, name: string): string {
  if (choices) return choices.map((value) => `${name} === ${code.constant(value)}`).join(' || ')
  if (kind === 'date') return `${code.constant(isPlainDate)}(${name})`
  return kind === 'number' ? `Number.isFinite(${name})` : `typeof ${name} === '${kind}'`
}

const writers = new WeakMap<Container, Writer>()

function writerOf(variant: Container): Writer {
  let writer = writers.get(variant)
  if (!writer) {
    writer = deferred(() => {
      const code = new Code()
      const body =
        variant.kind === 'list' ? itemsSource(code, variant) : fieldsSource(code, variant)
      return code.build('value', body)
    })
    writers.set(variant, writer)
  }
  return writer
}

function fieldsSource(code: Code, { fields }: ObjectVariant): string {
  const pieces = Array.from(fields, ([key, { shape, required }], index) => {
    const name = `field${index}`
    return { key, name, ...guessOf(code, shape, name, !required) }
  })
  // The loop makes sure that every key is a field, and that they stand in the fields' order.
  return `if (typeof value !== 'object' || value === null || value.toJSON !== undefined) return
    if (Object.getPrototypeOf(value) !== Object.prototype) return
    ${pieces.map(({ key, name }) => `let ${name} = ${fieldSource(code, key)}`).join('\n')}
    ${pieces.map(({ guard }) => `if (!(${guard})) return`).join('\n')}
    let at = 0
    for (const key in value) {
      while (${code.constant([...fields.keys()])}[at] !== key) if (++at >= ${fields.size}) return
    }
    ${objectSource(pieces)}`
}

function itemsSource(code: Code, { leading, rest }: ListVariant): string {
  const isArray = 'if (!Array.isArray(value) || value.toJSON !== undefined) return'
  const itemOf = (shape: Shape, name: string, index: number | string) => {
    const { guard, source, parts } = guessOf(code, shape, name, false)
    return { source: `let ${name} = value[${index}]\nif (!(${guard})) return\n${source}`, parts }
  }
  if (!leading.length) return `${isArray}\n${listSource(itemOf(rest, 'item', 'index'))}`
  return `${isArray}
    if (value.length !== ${leading.length}) return
    ${tupleSource(leading.map((shape, at) => itemOf(shape, `item${at}`, at)))}`
}
