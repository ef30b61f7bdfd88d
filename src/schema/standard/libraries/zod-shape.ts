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
  type Test,
  type Variant,
} from '../shape.js'
import { isRefinement, type Definition, type Payload, type ZodNode } from './zod-node.js'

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
  const coerced = def.coerce ? [OPAQUE] : []
  switch (def.type) {
    case 'string':
    case 'template_literal': {
      const datetime = formatsOf(node).some(({ format }) => format === 'datetime')
      const kind = datetime ? 'datetime' : 'string'
      return [{ kind, test: testOf(node), coerces: def.coerce }, ...coerced]
    }
    case 'number':
      return [{ kind: def.type, test: testOf(node) }, ...coerced]
    case 'bigint':
    case 'boolean':
    case 'date':
    case 'file':
      return [{ kind: def.type }, ...coerced]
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

/** Zod's own rules for a string or number. A refinement is left out, so that it runs only once. */
function testOf(node: ZodNode): Test {
  let rules: ZodNode | undefined
  return (value) => {
    rules ??= beforeRefinements(node)
    return (rules._zod.run({ value, issues: [] }, { async: false }) as Payload).issues.length === 0
  }
}

function beforeRefinements(node: ZodNode): ZodNode {
  const { constr, def } = node._zod
  const refined = def.checks?.findIndex(isRefinement) ?? -1
  return refined < 0 ? node : new constr({ ...def, checks: def.checks!.slice(0, refined) })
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
