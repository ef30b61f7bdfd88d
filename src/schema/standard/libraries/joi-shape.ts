import { joinObjects } from '../join-shapes.js'
import {
  ANY,
  NOTHING,
  lazyShape,
  list,
  literal,
  matching,
  object,
  variantsOf,
  type Field,
  type Shape,
  type Variant,
} from '../shape.js'

/** What Joi's `describe()` gives. */
export interface JoiNode {
  readonly type: string
  readonly flags?: Partial<Record<'id' | 'cast' | 'presence' | 'format' | 'result', string>> & {
    readonly only?: boolean
    readonly insensitive?: boolean
    readonly unknown?: boolean
    readonly default?: unknown
  }
  readonly preferences?: { readonly allowUnknown?: boolean }
  readonly allow?: readonly unknown[]
  readonly rules?: readonly {
    readonly name: string
    readonly args?: { regex?: string; options?: { invert?: boolean } }
  }[]
  readonly keys?: Record<string, JoiNode>
  readonly patterns?: readonly { readonly regex?: string; readonly rule: JoiNode }[]
  readonly renames?: readonly {
    readonly from: string | { readonly regex: string }
    readonly to: unknown
  }[]
  readonly items?: readonly JoiNode[]
  readonly ordered?: readonly JoiNode[]
  readonly matches?: readonly Branches[]
  readonly whens?: readonly Branches[]
  readonly shared?: readonly JoiNode[]
  readonly link?: { readonly ref: { path: string[]; type?: string; ancestor?: number | 'root' } }
}

interface Branches extends Partial<Record<'schema' | 'then' | 'otherwise', JoiNode>> {
  readonly switch?: readonly Branches[]
}

/** A node and those around it, innermost first. */
type Chain = readonly [JoiNode, ...JoiNode[]]

const shapes = new WeakMap<JoiNode, Shape>()

export function shapeOfJoi(...chain: Chain): Shape {
  let shape = shapes.get(chain[0])
  if (!shape) shapes.set(chain[0], (shape = lazyShape(() => find(chain))))
  return shape
}

export const branchesOf = (all: readonly Branches[] = []): JoiNode[] =>
  all.flatMap((one) =>
    [one.schema ?? [], one.then ?? [], one.otherwise ?? [], branchesOf(one.switch)].flat(),
  )

const within = (chain: Chain, nodes: readonly JoiNode[] = []): Shape[] =>
  nodes.map((node) => shapeOfJoi(node, ...chain))

function find(chain: Chain): readonly Variant[] {
  const [node] = chain
  const allowed = (node.allow ?? []).filter((value) => Object(value) !== value).map(literal)
  const listed = node.flags?.only && allowed.length === node.allow?.length
  const own = listed && !node.flags?.insensitive ? allowed : [...ownVariants(chain), ...allowed]
  return node.whens ? conditional(own, chain) : own
}

/** Only Joi can tell which branch applies, so it gets the fields of them all, and drops the rest. */
function conditional(own: readonly Variant[], [node, ...outer]: Chain): Variant[] {
  const typed = branchesOf(node.whens).filter(({ type }) => type !== 'any')
  if (!typed.length) return [...own]
  const all = [...own, ...variantsOf(typed.map((branch) => shapeOfJoi(branch, ...outer)))]
  const objects = all.filter((variant) => variant.kind === 'object')
  const others = all.filter(({ kind }) => kind !== 'object' && kind !== 'any')
  if (objects.length) return [{ ...joinObjects(objects), rest: ANY }, ...others]
  return node.type === 'any' ? [...others, { kind: 'opaque' }] : others
}

function ownVariants(chain: Chain): readonly Variant[] {
  const [node] = chain
  const { type, flags = {} } = node
  switch (type) {
    case 'string':
      return [{ kind: node.rules?.some(({ name }) => name === 'isoDate') ? 'datetime' : type }]
    case 'number':
    case 'boolean':
    case 'date': {
      const asSent = flags.result === 'raw' || (flags.format ?? 'iso') !== 'iso'
      return asSent ? ANY.variants() : [{ kind: type }]
    }
    case 'array': {
      const items = lazyShape(() => variantsOf(within(chain, node.items)))
      return [list(node.items ? items : node.ordered ? NOTHING : ANY, within(chain, node.ordered))]
    }
    case 'object':
      return [objectOf(chain)]
    case 'alternatives':
      return variantsOf(within(chain, branchesOf(node.matches)))
    case 'link':
      return (linked(chain) ?? ANY).variants()
    default:
      return ANY.variants()
  }
}

function objectOf(chain: Chain): Variant {
  const [{ keys, patterns = [], renames = [], flags }] = chain
  const fields = new Map<string, Field>()
  for (const [key, node] of Object.entries(keys ?? {})) {
    const renamed = renames.length > 0
    const required = node.flags?.presence === 'required' && !node.whens && !renamed
    fields.set(key, { shape: shapeOfJoi(node, ...chain), required })
  }
  // A pattern may be a schema, which only Joi can match.
  const matched = patterns.map(
    ({ regex = '/(?:)/', rule }) =>
      [matching(toRegExp(regex)), shapeOfJoi(rule, ...chain)] as const,
  )
  for (const { from, to } of renames) {
    const shape = fields.get(String(to))?.shape ?? ANY
    if (typeof from !== 'string') matched.push([matching(toRegExp(from.regex)), shape])
    else if (!fields.has(from)) fields.set(from, { shape, required: false })
  }
  const inherited = chain
    .map((node) => node.preferences?.allowUnknown)
    .find((one) => one !== undefined)
  const loose = flags?.unknown ?? (inherited || (!keys && !patterns.length))
  return object(fields, loose ? ANY : flags?.unknown === false ? 'reject' : 'drop', matched)
}

export function toRegExp(text: string): RegExp {
  const end = text.lastIndexOf('/')
  return new RegExp(text.slice(1, end), text.slice(end + 1))
}

function linked(chain: Chain): Shape | undefined {
  const { path = [], type, ancestor = 1 } = chain[0].link?.ref ?? {}
  const from = (index: number): Chain => chain.slice(index) as unknown as Chain
  if (type !== 'local') return follow(from(ancestor === 'root' ? -1 : ancestor), path)
  for (const [index, { flags, shared = [] }] of chain.entries()) {
    const [id, ...rest] = path
    if (flags?.id === id) return follow(from(index), rest)
    const found = shared.find((one) => one.flags?.id === id)
    if (found) return follow([found, ...from(index)], rest)
    if (chain[index + 1]?.keys?.[id!] === chain[index]) return follow(from(index), rest)
  }
  return undefined
}

function follow(chain: Chain, [key, ...rest]: readonly string[]): Shape | undefined {
  if (!chain.length) return undefined
  if (key === undefined) return shapeOfJoi(...chain)
  const next = chain[0].keys?.[key]
  return next && follow([next, ...chain], rest)
}
