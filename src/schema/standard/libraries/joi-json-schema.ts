// Joi's own JSON Schema refuses some values that Joi takes or gives. It is loosened there.
import { mapChildren, needsFlags, type JsonNode } from '../json-node.js'
import { askJsonSchema, type Standard, type View } from '../library.js'
import { branchesOf, toRegExp, type JoiNode } from './joi-shape.js'

export function joiJsonSchema(
  schema: Standard,
  description: JoiNode,
  view: View,
): object | undefined {
  /** `described`: the Joi schemas that `given` may stand for. */
  function repair(
    given: JsonNode,
    described: readonly JoiNode[],
    inheritsLoose: boolean,
  ): JsonNode {
    const sources = described.flatMap(withBranches)
    const some = (test: (source: JoiNode) => unknown): boolean => sources.some(test)
    if (
      some(({ flags }) =>
        view === 'input' ? isTimestamp(flags) : (flags?.cast ?? flags?.result === 'raw'),
      )
    )
      return {}

    const loose = inheritsLoose || some(({ preferences }) => preferences?.allowUnknown)
    const node = mapChildren(given, (child) =>
      repair(child, sourcesOf(child, given, sources), loose),
    )
    delete node['x-constraint']
    if (some(hasOddPattern)) delete node.pattern
    if (some(({ flags }) => flags?.insensitive)) delete node.enum
    if (node.enum && node.type?.includes('null')) node.enum = [...new Set([...node.enum, null])]
    if (loose || some(hasOddKeys)) delete node.additionalProperties
    if (view === 'output' && node.required) {
      node.required = node.required.filter(
        (key) => !some(({ keys }) => keys?.[key]?.flags?.result === 'strip'),
      )
    }
    // The root is not among the definitions, and relative links are written as if absolute.
    if (node.$ref === `#/$defs/${description.flags?.id}`) node.$ref = '#'
    else if (!node.$ref?.startsWith('#/$defs/')) delete node.$ref
    return withAllowed(node, sources)
  }

  const root = askJsonSchema(schema, view)
  return root && repair(root as JsonNode, [description], false)
}

const withBranches = (node: JoiNode): JoiNode[] => [
  node,
  ...[...branchesOf(node.matches), ...branchesOf(node.whens)].flatMap(withBranches),
]

function sourcesOf(child: JsonNode, parent: JsonNode, sources: readonly JoiNode[]): JoiNode[] {
  const key = Object.entries(parent.properties ?? {}).find(([, one]) => one === child)?.[0]
  if (key !== undefined) return sources.flatMap(({ keys }) => keys?.[key] ?? [])
  if (parent.anyOf?.includes(child) || parent.oneOf?.includes(child)) return [...sources]
  if (Object.values(parent.$defs ?? {}).includes(child))
    return sources.flatMap(({ shared = [] }) => shared)
  return sources.flatMap(({ items = [], ordered = [], patterns = [] }) => [
    ...items,
    ...ordered,
    ...patterns.map(({ rule }) => rule),
  ])
}

const isTimestamp = (flags: JoiNode['flags']): boolean => (flags?.format ?? 'iso') !== 'iso'
const isFlagged = (regex: string): boolean => needsFlags(toRegExp(regex).flags)

const hasOddPattern = ({ rules = [] }: JoiNode): boolean =>
  rules.some(({ args }) => args?.regex && (isFlagged(args.regex) || args.options?.invert))

const hasOddKeys = ({ patterns = [] }: JoiNode): boolean =>
  patterns.some(({ regex }) => regex === undefined || isFlagged(regex))

const RULE = /^(?:min|max|exclusive|multipleOf$|pattern$|format$)/

/** What `allow()` lists is exempt from the rules: `Joi.string().email().allow('')`. */
function withAllowed(node: JsonNode, sources: readonly JoiNode[]): JsonNode {
  const types = [node.type].flat().map((type) => (type === 'integer' ? 'number' : type))
  const allowed = sources
    .flatMap(({ allow = [], flags }) => (flags?.only ? [] : allow))
    .filter((value) => typeof value !== 'object' && types.includes(typeof value))
  if (!allowed.length || !Object.keys(node).some((keyword) => RULE.test(keyword))) return node
  const { description, default: fallback, ...rules } = node
  return { description, default: fallback, anyOf: [rules, { enum: [...new Set(allowed)] }] }
}
