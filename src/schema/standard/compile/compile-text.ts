// Generates a quicker `JSON.stringify` for what a library has checked. The shape is only a guess at
// that, since a transform may give anything: a part that is not as guessed is stringified as usual.
import { onceEach } from '../../../primitives/once-each.js'
import type { JsonText } from '../../contract.js'
import { Code, deferred, fieldSource, type Deferred } from '../../generate/code.js'
import { isPlainDate } from '../../generate/iso-text.js'
import { written, type JsonOutput } from '../../generate/json-output.js'
import {
  FEW_CHOICES,
  listSource,
  objectSource,
  scalarSource,
  tupleSource,
  type Scalar,
} from '../../generate/write-json.js'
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
export function compileText(shape: Shape): (value: unknown) => JsonText | undefined {
  const code = new Code()
  return textOrNothing(code.build('value, out', valueSource(code, shape, 'value', 'throw')))
}

export function textOrNothing(write: Writer['run']): (value: unknown) => JsonText | undefined {
  return (value) => {
    try {
      return written(write, value, undefined)
    } catch {
      // The caller goes over the whole value again, and finds the place of the fault.
      return undefined
    }
  }
}

/** For a value that is not as guessed, it writes nothing and gives `false`. */
type Writer = Deferred<[value: unknown, out: JsonOutput], boolean>

/** What stands for a value that JSON leaves out. Where something must, the code throws for it. */
export type Absence = 'null' | 'nothing' | 'throw'

/** A statement that writes the variable `name`. */
export function valueSource(code: Code, shape: Shape, name: string, absence: Absence): string {
  const otherwise = `out.json(${code.constant(stringify)}(${name}, '${absence}'));`
  const scalar = scalarOf(shape)
  if (scalar) {
    const guard = scalarGuard(code, scalar, name) + (scalar.nullable ? ` || ${name} === null` : '')
    return `if (${guard}) ${scalarSource(code, name, scalar)} else ${otherwise}`
  }
  const containers = shape.variants().filter(isContainer)
  const writers = containers.map((one) => `${code.constant(writerOf(one))}.run(${name}, out)`)
  return [...writers, otherwise].join(' || ')
}

function stringify(value: unknown, absence: Absence): string | undefined {
  const isLeftOut = typeof value === 'function' || typeof value === 'symbol'
  if (!isLeftOut && jsonFaultIn(value)) throw new TypeError('JSON cannot hold the value.')
  const text = JSON.stringify(value) as string | undefined
  if (text === undefined && absence === 'throw') throw new TypeError('The value has no JSON text.')
  return text ?? (absence === 'null' ? 'null' : undefined)
}

/** Whether a valid value of this shape is one that JSON never leaves out. */
export const isAlwaysWritten = (shape: Shape): boolean =>
  shape.variants().every((one) => SCALARS.has(kindOf(one)) || isContainer(one))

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

export function deferredWriter(bodyOf: (code: Code) => string): Writer {
  return deferred(() => {
    const code = new Code()
    return code.build('value, out', `${bodyOf(code)}\nreturn true`)
  })
}

const writerOf = onceEach((variant: Container): Writer =>
  deferredWriter((code) =>
    variant.kind === 'list' ? itemsSource(code, variant) : fieldsSource(code, variant),
  ),
)

function fieldsSource(code: Code, { fields }: ObjectVariant): string {
  const pieces = Array.from(fields, ([key, { shape, required }], index) => {
    const name = `field${index}`
    const optional = !required || !isAlwaysWritten(shape)
    const write = valueSource(code, shape, name, optional ? 'nothing' : 'throw')
    const source = `const ${name} = ${fieldSource(code, key)}
      ${optional ? `if (${name} !== undefined)` : ''} { ${write} }`
    return { key, source, optional }
  })
  // The loop makes sure that every key is a field, and that they stand in the fields' order.
  return `if (typeof value !== 'object' || value === null || value.toJSON !== undefined) return false
    if (Object.getPrototypeOf(value) !== Object.prototype) return false
    let at = 0
    for (const key in value) {
      while (${code.constant([...fields.keys()])}[at] !== key) if (++at >= ${fields.size}) return false
    }
    ${objectSource(pieces)}`
}

function itemsSource(code: Code, { leading, rest }: ListVariant): string {
  const isArray = 'if (!Array.isArray(value) || value.toJSON !== undefined) return false'
  const itemOf = (shape: Shape, name: string, index: number | string): string =>
    `const ${name} = value[${index}];\n${valueSource(code, shape, name, 'null')}`
  if (!leading.length) return `${isArray}\n${listSource(itemOf(rest, 'item', 'index'))}`
  return `${isArray}
    if (value.length !== ${leading.length}) return false
    ${tupleSource(leading.map((shape, at) => itemOf(shape, `item${at}`, at)))}`
}
