import { intersect } from '../join-shapes.js'
import type { Result } from '../library.js'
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
  type Test,
  type Variant,
} from '../shape.js'

/** A schema, or an action in a pipe. */
export interface ValibotStep {
  readonly kind: string
  readonly type: string
  readonly async?: boolean
  readonly pipe?: readonly ValibotStep[]
  '~run'(dataset: { value: unknown; typed?: true }, config: object): Result | Promise<Result>
}

/** A Valibot schema. One with a pipe has the properties of the first schema in it. */
export interface ValibotNode
  extends ValibotStep, Readonly<Record<'item' | 'key' | 'value' | 'wrapped', ValibotNode>> {
  readonly literal: unknown
  readonly default?: unknown
  readonly fallback?: unknown
  /** The function that made it. */
  readonly reference?: (first: unknown) => ValibotNode
  readonly entries: Record<string, ValibotNode>
  readonly items: readonly ValibotNode[]
  readonly rest?: ValibotNode
  readonly options: readonly ValibotNode[]
  getter(): ValibotNode | Promise<ValibotNode>
}

export const shapeOfValibot: (node: ValibotNode) => Shape = shapesBy((node) =>
  node.fallback === undefined ? find(node) : [...find(node), { kind: 'opaque' }],
)

const inside = (node: ValibotNode): readonly Variant[] => shapeOfValibot(node).variants()

function find(node: ValibotNode): readonly Variant[] {
  const rest = node.rest && shapeOfValibot(node.rest)
  switch (node.type) {
    case 'string': {
      const datetime = stepsOf(node).some(({ type }) => type === 'iso_timestamp')
      return [{ kind: datetime ? 'datetime' : 'string', test: testOf(node) }]
    }
    case 'number':
      return [{ kind: node.type, test: testOf(node) }]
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
      const inner = behind(node)
      return inner ? inside(inner) : ANY.variants()
    }
    case 'custom':
    case 'instance':
      return [{ kind: 'opaque' }]
    default:
      return node.wrapped ? inside(node.wrapped) : ANY.variants()
  }
}

/** The one schema of a `lazy`. A getter that takes the input may give another for each value. */
function behind(lazy: ValibotNode): ValibotNode | undefined {
  const inner = lazy.getter.length ? undefined : lazy.getter()
  return inner && !('then' in inner) ? inner : undefined
}

const stepsOf = (step: ValibotStep): readonly ValibotStep[] => step.pipe?.flatMap(stepsOf) ?? [step]

const CALLS_USER = /^(?:custom|guard|transform|raw_\w+|(?:partial_)?check|\w+_items?|parse_json)$/

/** Whether a step calls a function of the user's, or makes values that the request did not show. */
export const isCostlyStep = (step: ValibotStep): boolean =>
  step.async === true ||
  CALLS_USER.test(step.type) ||
  (step.type === 'lazy' && (step as ValibotNode).getter.length > 0)

/** Valibot's own rules for a string or number, as far as they see the value that was sent. */
function testOf(node: ValibotNode): Test | undefined {
  const steps = stepsOf(node).filter(({ kind }, at) => at > 0 && kind !== 'metadata')
  const end = steps.findIndex(({ kind }) => kind !== 'validation')
  const rules = steps.slice(0, end < 0 ? undefined : end).filter((step) => !isCostlyStep(step))
  if (!rules.length) return undefined
  return (value) =>
    !rules.some((rule) => (rule['~run']({ value, typed: true }, {}) as Result).issues)
}

/** The schemas and actions directly within a step. */
export function stepsWithin(step: ValibotStep): ValibotStep[] {
  const { item, key, value, wrapped, rest, items, options, entries, pipe } = step as ValibotNode
  const inner = step.type === 'lazy' ? behind(step as ValibotNode) : undefined
  const all = [item, key, value, wrapped, rest, inner, items, options, pipe].flat()
  return [...all, ...Object.values(entries ?? {})].filter(
    (one): one is ValibotStep => '~run' in Object(one),
  )
}

export const OPTIONAL = new Set(['optional', 'exact_optional', 'nullish'])

function objectOf({ entries }: ValibotNode, rest: ObjectVariant['rest']): Variant {
  const fields = Object.entries(entries).map(([key, entry]) => {
    const required = !OPTIONAL.has(entry.type) && entry.fallback === undefined
    return [key, { shape: shapeOfValibot(entry), required }] as const
  })
  return object(fields, rest)
}
