// Generates the loops of `Rebuild` for JSON and for replies. The code copies scalars and plain
// containers by itself, and hands every other value back to the `Rebuild` that called it.
import { JsonPart } from '../../contract.js'
import { Code, deferred, fieldSource, literal, type Deferred } from '../../generate/code.js'
import { isScalar } from '../from-handler.js'
import { parsesText } from '../match-scalar.js'
import { membersOf } from '../members.js'
import type { Container, ListVariant, ObjectVariant, Shape } from '../shape.js'

type From = 'json' | 'output'
type Copier = Deferred<[value: object, rebuild: object], unknown>

const copiers = { json: new WeakMap<Container, Copier>(), output: new WeakMap<Container, Copier>() }

export function copierOf(variant: Container, source: From): Copier {
  let copier = copiers[source].get(variant)
  if (!copier) {
    copier = deferred(() => {
      const code = new Code()
      const body =
        variant.kind === 'list'
          ? itemsSource(code, variant, source)
          : fieldsSource(code, variant, source)
      return code.build('value, rebuild', body)
    })
    copiers[source].set(variant, copier)
  }
  return copier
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
  const lines = ['const copy = {}', 'let item']
  for (const [key, { shape, required }] of variant.fields) {
    if (key === '__proto__') continue
    const name = literal(key)
    const isInherited = key in Object.prototype
    const keepsUndefined = required && !isInherited ? ` || ${name} in value` : ''
    lines.push(
      `item = ${fieldSource(code, key)}`,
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
  const needsWork = [`typeof item === 'object' && item !== null`]
  if (shape.fallback) needsWork.push('item === undefined')
  if (source === 'output') needsWork.push(`typeof item === 'bigint'`)
  else if (parsesText(shape.variants(), source)) needsWork.push(`typeof item === 'string'`)

  const quick = soleContainers(code, shape, source).map(
    ([condition, variant]) => `if (${condition} && rebuild.enter(${key}, item)) {
      item = ${code.constant(copierOf(variant, source))}.run(item, rebuild)
      rebuild.leave()
    } else `,
  )
  return `if (${needsWork.join(' || ')}) {
    ${quick.join('')}item = rebuild.copyAt(${key}, item, ${code.constant(shape)}, '${source}')
  }`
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
  if (lists.length === 1) found.push([`Array.isArray(item)${noScalar}`, lists[0]!])
  if (objects.length === 1) found.push([isObject + noScalar, objects[0]!])
  return found
}
