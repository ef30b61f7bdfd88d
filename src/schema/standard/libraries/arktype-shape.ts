import type { View } from '../library.js'
import {
  ANY,
  NOTHING,
  lazyShape,
  list,
  literal,
  object,
  shapesBy,
  variantsOf,
  type Container,
  type Shape,
  type Variant,
} from '../shape.js'
import {
  changesValue,
  contains,
  delegatesOf,
  type ArkNode,
  type Structure,
} from './arktype-node.js'

export const inputShapeOf: (node: ArkNode) => Shape = shapesBy((node) => find(node, 'input'))
export const outputShapeOf: (node: ArkNode) => Shape = shapesBy((node) => find(node, 'output'))

const OPAQUE: Variant = { kind: 'opaque' }

function find(node: ArkNode, view: View): readonly Variant[] {
  const shapeOf = view === 'input' ? inputShapeOf : outputShapeOf
  const { inner } = node
  if (node.kind === 'morph' && view === 'output') {
    const last = inner.morphs!.at(-1)!
    const result = last.kind ? last : inner.declaredOut
    return (result ? shapeOf(result) : ANY).variants()
  }
  const delegates = delegatesOf(node)
  if (delegates) return variantsOf(delegates.map(shapeOf))
  if (node.kind === 'unit')
    return [Object(inner.unit) === inner.unit ? OPAQUE : literal(inner.unit)]

  const basis = basisOf(node)
  const test = (value: unknown): boolean => node.allows(value)
  switch (basis) {
    case 'string':
      return [{ kind: node.meta.format === 'date-time' ? 'datetime' : basis, test }]
    case 'number':
    case 'bigint':
      return [{ kind: basis, test }]
    case 'Date':
      return [{ kind: 'date' }]
    case 'File':
    case 'Blob':
      return [{ kind: 'file' }]
    case 'object':
    case 'Array': {
      // It is declared as an object with any keys, and stands for arrays too.
      if (inner.predicate?.some(({ meta }) => meta.keyword === 'object.json')) return ANY.variants()
      const variant = (basis === 'object' ? objectOf : listOf)(inner.structure, shapeOf)
      // `allows` judges input, which what has been through a morph no longer is.
      return [view === 'output' && contains(node, changesValue) ? variant : { ...variant, test }]
    }
    case undefined:
      // With neither a type nor a class, this is `unknown`, perhaps narrowed.
      if (node.kind === 'intersection') return ANY.variants()
      throw new TypeError(`yupera cannot tell which fields an ArkType "${node.kind}" node has.`)
    default:
      // A class with fields of its own is still checked with `instanceof`, so it cannot be copied.
      return [OPAQUE]
  }
}

/** The name of the type or class that a node starts from. */
function basisOf({ kind, inner }: ArkNode): string | undefined {
  const basis = inner.domain ?? inner.proto
  if (basis === undefined || typeof basis === 'string') return basis
  if (kind !== 'proto') return basisOf(basis as ArkNode)
  return [Array, Date, File, Blob].find((known) => known === basis)?.name ?? 'class'
}

function objectOf(structure: Structure | undefined, shapeOf: (node: ArkNode) => Shape): Container {
  const { props = [], index = [], undeclared } = structure ?? {}
  if (!props.length && !index.length && !undeclared) return object([], ANY)
  const isThere = ({ kind, inner }: Structure['props'][number]) =>
    kind === 'required' || 'default' in inner
  // Versions list their fields differently, and a reply's text should not depend on that.
  const fields = props
    .filter(({ key }) => typeof key === 'string')
    .sort(
      (one, other) =>
        +isThere(other) - +isThere(one) || (String(one.key) < String(other.key) ? -1 : 1),
    )
    .map(
      ({ key, kind, value }) =>
        [key as string, { shape: shapeOf(value), required: kind === 'required' }] as const,
    )
  const anyKey = index.find(({ signature }) => signature.inner.domain === 'string')
  const patterns = index
    .filter((one) => one !== anyKey)
    .map(
      ({ signature, value }) => [(key: string) => signature.allows(key), shapeOf(value)] as const,
    )
  const closed = undeclared === 'reject' ? 'reject' : 'drop'
  return object(fields, anyKey ? shapeOf(anyKey.value) : closed, patterns)
}

function listOf(structure: Structure | undefined, shapeOf: (node: ArkNode) => Shape): Container {
  const items = structure?.sequence?.tuple
  if (!items) return list(ANY)
  const shapes = items.map(({ node }) => shapeOf(node))
  const spread = items.findIndex(({ kind }) => kind === 'variadic')
  if (spread < 0) return list(NOTHING, shapes)
  // Items after the spread one have no fixed index.
  const rest = lazyShape(() => variantsOf(shapes.slice(spread)))
  return list(rest, shapes.slice(0, spread))
}
