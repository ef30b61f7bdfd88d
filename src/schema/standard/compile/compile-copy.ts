// Generates the loops of `Rebuild`. The code copies scalars and plain containers by itself, and
// hands every other value back to the `Rebuild` that called it.
import { JsonPart, type Source } from '../../contract.js'
import { Code, deferred, fieldSource, literal, type Deferred } from '../../generate/code.js'
import { isoText, isPlainDate } from '../../generate/iso-text.js'
import { isScalar } from '../from-handler.js'
import { fromText, kindOf, parsesText } from '../match-scalar.js'
import { membersOf } from '../members.js'
import {
  isContainer,
  type Container,
  type ListVariant,
  type ObjectVariant,
  type Shape,
  type Variant,
} from '../shape.js'

type From = Source | 'output'
type Copier = Deferred<[value: unknown, rebuild: object], unknown>

const isText = (source: From): boolean => source !== 'json' && source !== 'output'

/** Does what `rebuild.copy` does for a whole value. */
export function compileCopy(shape: Shape, source: From): Copier['run'] {
  const code = new Code()
  return code.build(
    'item, rebuild',
    `${valueSource(code, shape, 'undefined', source)}\nreturn item`,
  )
}

const copiers = new WeakMap<Container, Partial<Record<From, Copier>>>()

export function copierOf(variant: Container, source: From): Copier {
  let bySource = copiers.get(variant)
  if (!bySource) copiers.set(variant, (bySource = {}))
  return (bySource[source] ??= deferred(() => {
    const code = new Code()
    const body =
      variant.kind === 'list'
        ? itemsSource(code, variant, source)
        : fieldsSource(code, variant, source)
    return code.build('value, rebuild', body)
  }))
}

function itemsSource(code: Code, { leading, rest }: ListVariant, source: From): string {
  const cases = leading.map(
    (shape, at) => `if (index === ${at}) { ${valueSource(code, shape, 'index', source)} } else `,
  )
  return `const copy = new Array(value.length)
    for (let index = 0; index < copy.length; index++) {
      let item = value[index]
      ${cases.join('')}{ ${valueSource(code, rest, 'index', source)} }
      copy[index] = item
    }
    return copy`
}

function fieldsSource(code: Code, variant: ObjectVariant, source: From): string {
  const lines = ['const copy = {}', 'let given, item']
  for (const [key, { shape, required }] of variant.fields) {
    if (key === '__proto__') continue
    const name = literal(key)
    const isInherited = key in Object.prototype
    const keepsUndefined =
      required && !isInherited ? ` || given === undefined && ${name} in value` : ''
    lines.push(
      `given = item = ${fieldSource(code, key)}`,
      valueSource(code, shape, name, source),
      `if (item !== undefined${keepsUndefined}) copy[${name}] = item`,
      isInherited ? 'else Object.setPrototypeOf(copy, null)' : '',
    )
  }
  const result =
    variant.rest === 'drop' && !variant.patterns.length
      ? 'copy'
      : `rebuild.addOthers(copy, value, ${code.constant(variant)}, '${source}')`
  return `${lines.join('\n')}\nreturn ${result}`
}

/** Statements that replace the variable `item` with its copy. `key` is source text. */
function valueSource(code: Code, shape: Shape, key: string, source: From): string {
  const variants = shape.variants()
  const needsWork = [isText(source) ? 'item != null' : `typeof item === 'object' && item !== null`]
  if (shape.fallback) needsWork.push('item === undefined')
  if (source === 'output') needsWork.push(`typeof item === 'bigint'`)
  if (source === 'json' && parsesText(variants, source)) needsWork.push(`typeof item === 'string'`)

  const containers = soleContainers(code, shape, source).map(
    ([condition, variant]) => `if (${condition} && rebuild.enter(${key}, item)) {
      item = ${code.constant(copierOf(variant, source))}.run(item, rebuild)
      rebuild.leave()
    } else `,
  )
  const scalar = variants.some(isContainer) ? '' : scalarSource(code, variants, source)
  return `if (${needsWork.join(' || ')}) {
    ${scalar}${containers.join('')}item = rebuild.copyAt(${key}, item, ${code.constant(shape)}, '${source}')
  }`
}

/** An `if` and its `else`, for the commonest conversions: of text, and of a handler's date. */
function scalarSource(code: Code, variants: readonly Variant[], source: From): string {
  const kinds = variants.map(kindOf)
  if (source !== 'output') {
    const converts = parsesText(variants, source) || kinds.includes('datetime')
    const convert = `item = ${code.constant(fromText)}(item, ${code.constant(variants)}, '${source}')`
    return `if (typeof item === 'string' && item !== '') { ${converts ? convert : ''} } else `
  }
  if (kinds.includes('date')) return 'if (item instanceof Date) {} else '
  const isNull = (one: Variant): boolean => one.kind === 'literal' && one.value === null
  if (!kinds.includes('datetime') || variants.filter((one) => !isNull(one)).length > 1) return ''
  return `if (${code.constant(isPlainDate)}(item)) item = ${code.constant(isoText)}(item)\nelse `
}

/** The containers that `item` can be told to belong to at a glance, each with its condition. */
function soleContainers(code: Code, shape: Shape, source: From): [string, Container][] {
  const variants = shape.variants()
  // These take some objects as they are.
  if (variants.some(({ kind }) => ['any', 'opaque', 'date', 'file'].includes(kind))) return []
  const { lists, objects } = membersOf(variants)
  const noScalar = source === 'output' && variants.some(isScalar) ? ' && !item.toJSON' : ''
  const unwrapped = code.constant(source === 'output' ? Map : JsonPart)
  const isObject = `typeof item === 'object' && !Array.isArray(item) && !(item instanceof ${unwrapped})`
  const found: [string, Container][] = []
  // In a query or a form, a list may come as one value, as `a[0]=x` or as JSON. `Rebuild` sorts that out.
  if (isText(source)) return objects.length === 1 && !lists.length ? [[isObject, objects[0]!]] : []
  if (lists.length === 1) found.push([`Array.isArray(item)${noScalar}`, lists[0]!])
  if (objects.length === 1) found.push([isObject + noScalar, objects[0]!])
  return found
}
