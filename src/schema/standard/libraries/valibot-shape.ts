import { intersect } from '../join-shapes.js'
import {
  ANY,
  NOTHING,
  list,
  literal,
  object,
  record,
  shapesBy,
  variantsOf,
  type ObjectVariant,
  type Shape,
  type Variant,
} from '../shape.js'

/** A Valibot schema. One with a pipe has the properties of the first schema in it. */
export interface ValibotNode extends Readonly<
  Record<'item' | 'key' | 'value' | 'wrapped', ValibotNode>
> {
  readonly type: string
  readonly literal: unknown
  readonly fallback?: unknown
  readonly entries: Record<string, ValibotNode>
  readonly items: readonly ValibotNode[]
  readonly rest?: ValibotNode
  readonly options: readonly ValibotNode[]
  readonly pipe?: readonly { readonly type: string }[]
  getter(): ValibotNode | Promise<ValibotNode>
}

export const shapeOfValibot: (node: ValibotNode) => Shape = shapesBy((node) =>
  node.fallback === undefined ? find(node) : [...find(node), { kind: 'opaque' }],
)

const inside = (node: ValibotNode): readonly Variant[] => shapeOfValibot(node).variants()

function find(node: ValibotNode): readonly Variant[] {
  const rest = node.rest && shapeOfValibot(node.rest)
  switch (node.type) {
    case 'string':
      return [
        { kind: node.pipe?.some(({ type }) => type === 'iso_timestamp') ? 'datetime' : 'string' },
      ]
    case 'number':
    case 'bigint':
    case 'boolean':
    case 'date':
    case 'file':
      return [{ kind: node.type }]
    case 'blob':
      return [{ kind: 'file' }]
    case 'literal':
      return [literal(node.literal)]
    case 'null':
      return [literal(null)]
    case 'undefined':
      return [literal(undefined)]
    case 'picklist':
    case 'enum':
      return node.options.map(literal)
    case 'array':
      return [list(shapeOfValibot(node.item))]
    case 'tuple':
    case 'strict_tuple':
    case 'tuple_with_rest':
      return [list(rest ?? NOTHING, node.items.map(shapeOfValibot))]
    case 'loose_tuple':
      return [list(ANY, node.items.map(shapeOfValibot))]
    case 'object':
    case 'object_with_rest':
      return [objectOf(node, rest ?? 'drop')]
    case 'strict_object':
      return [objectOf(node, 'reject')]
    case 'loose_object':
      return [objectOf(node, ANY)]
    case 'record':
      return [record(shapeOfValibot(node.key), shapeOfValibot(node.value), 'reject')]
    case 'union':
    case 'variant':
      return variantsOf(node.options.map(shapeOfValibot))
    case 'intersect':
      return intersect(node.options.map(inside))
    case 'nullable':
    case 'nullish':
      return [...inside(node.wrapped), literal(null)]
    case 'lazy': {
      // A getter that takes the input may give another schema for each value.
      const inner = node.getter.length ? undefined : node.getter()
      return inner && !('then' in inner) ? inside(inner) : ANY.variants()
    }
    case 'custom':
    case 'instance':
      return [{ kind: 'opaque' }]
    default:
      return node.wrapped ? inside(node.wrapped) : ANY.variants()
  }
}

const OPTIONAL = new Set(['optional', 'exact_optional', 'nullish'])

function objectOf({ entries }: ValibotNode, rest: ObjectVariant['rest']): Variant {
  const fields = Object.entries(entries).map(([key, entry]) => {
    const required = !OPTIONAL.has(entry.type) && entry.fallback === undefined
    return [key, { shape: shapeOfValibot(entry), required }] as const
  })
  return object(fields, rest)
}
