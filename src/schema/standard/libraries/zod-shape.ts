import { intersect } from '../join-shapes.js'
import {
  ANY,
  NOTHING,
  lazyShape,
  list,
  literal,
  object,
  record,
  shapesBy,
  variantsOf,
  type Shape,
  type Variant,
} from '../shape.js'

/** The part of a Zod 4 schema that Zod documents for the authors of libraries. */
export interface ZodNode {
  readonly _zod: {
    readonly def: Definition
    readonly optin?: string
    readonly values?: Set<unknown>
  }
}

type Child = 'element' | 'in' | 'innerType' | 'keyType' | 'left' | 'right' | 'valueType'

interface Definition extends Readonly<Record<Child, ZodNode>> {
  readonly type: string
  readonly format?: string
  readonly pattern?: RegExp
  readonly coerce?: boolean
  readonly mode?: string
  readonly checks?: readonly ZodNode[]
  readonly shape: Record<string, ZodNode>
  readonly catchall?: ZodNode
  readonly items: readonly ZodNode[]
  readonly rest?: ZodNode | null
  readonly options: readonly ZodNode[]
  getter(): ZodNode
}

/** A string's own format, and those that were added to it. */
export const formatsOf = ({ _zod: { def } }: ZodNode): Definition[] => [
  def,
  ...(def.checks ?? []).map((check) => check._zod.def),
]

export const shapeOfZod: (node: ZodNode) => Shape = shapesBy(find)

const OPAQUE: Variant = { kind: 'opaque' }
const inside = (node: ZodNode): readonly Variant[] => shapeOfZod(node).variants()

function find(node: ZodNode): readonly Variant[] {
  const { def, values } = node._zod
  switch (def.type) {
    case 'string':
    case 'template_literal': {
      const datetime = formatsOf(node).some(({ format }) => format === 'datetime')
      return [{ kind: datetime ? 'datetime' : 'string' }, ...(def.coerce ? [OPAQUE] : [])]
    }
    case 'number':
    case 'bigint':
    case 'boolean':
    case 'date':
    case 'file':
      return [{ kind: def.type }, ...(def.coerce ? [OPAQUE] : [])]
    case 'literal':
    case 'enum':
    case 'null':
    case 'undefined':
    case 'never':
      return [...(values ?? [])].map(literal)
    case 'array':
      return [list(shapeOfZod(def.element))]
    case 'tuple':
      return [list(def.rest ? shapeOfZod(def.rest) : NOTHING, def.items.map(shapeOfZod))]
    case 'object':
      return [objectOf(def)]
    case 'record':
      return [
        record(
          shapeOfZod(def.keyType),
          shapeOfZod(def.valueType),
          def.mode === 'loose' ? ANY : 'reject',
        ),
      ]
    case 'union':
      return variantsOf(def.options.map(shapeOfZod))
    case 'intersection':
      return intersect([inside(def.left), inside(def.right)])
    case 'nullable':
      return [...inside(def.innerType), literal(null)]
    case 'catch':
      return [...inside(def.innerType), OPAQUE]
    case 'optional':
    case 'nonoptional':
    case 'default':
    case 'prefault':
    case 'readonly':
      return inside(def.innerType)
    case 'pipe':
      return inside(def.in)
    case 'lazy':
      return inside(def.getter())
    case 'custom':
      return [OPAQUE]
    default:
      return ANY.variants()
  }
}

function objectOf({ shape, catchall }: Definition): Variant {
  // Read late: a getter in the shape may name a schema that is declared further down.
  const fields = Object.keys(shape).map((key) => {
    const field = {
      shape: lazyShape(() => inside(shape[key]!)),
      get required() {
        return shape[key]!._zod.optin === undefined
      },
    }
    return [key, field] as const
  })
  if (!catchall) return object(fields, 'drop')
  return object(fields, catchall._zod.def.type === 'never' ? 'reject' : shapeOfZod(catchall))
}
