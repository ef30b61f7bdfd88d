import { resolvePointer } from './resolve-pointer.js'

/** A JSON Schema, with the keywords that are read here. */
export interface JsonNode {
  [keyword: string]: unknown
  $ref?: string
  $defs?: Record<string, JsonNode>
  type?: string | string[]
  format?: string
  pattern?: string
  enum?: unknown[]
  required?: string[]
  properties?: Record<string, JsonNode>
  patternProperties?: Record<string, JsonNode>
  additionalProperties?: JsonNode | boolean
  unevaluatedProperties?: JsonNode | boolean
  prefixItems?: JsonNode[]
  items?: JsonNode | JsonNode[] | boolean
  additionalItems?: JsonNode | boolean
  if?: JsonNode
  then?: JsonNode
  else?: JsonNode
  anyOf?: JsonNode[]
  oneOf?: JsonNode[]
  allOf?: JsonNode[]
}

const BY_NAME = ['$defs', 'definitions', 'properties', 'patternProperties', 'dependentSchemas']
// prettier-ignore
const DIRECT = [
  'additionalItems', 'additionalProperties', 'allOf', 'anyOf', 'contains', 'contentSchema', 'else',
  'if', 'items', 'not', 'oneOf', 'prefixItems', 'propertyNames', 'then', 'unevaluatedItems',
  'unevaluatedProperties',
]

/** A shallow copy of `node` with each schema directly in it mapped. Data is left alone. */
export function mapChildren(node: JsonNode, map: (child: JsonNode) => JsonNode): JsonNode {
  const visit = (child: unknown): unknown => {
    if (Array.isArray(child)) return child.map(visit)
    return typeof child === 'object' && child !== null ? map(child as JsonNode) : child
  }
  const copy = { ...node }
  for (const key of DIRECT) if (key in copy) copy[key] = visit(copy[key])
  for (const key of BY_NAME) {
    if (!copy[key]) continue
    const entries = Object.entries(copy[key])
    copy[key] = Object.fromEntries(entries.map(([name, child]) => [name, visit(child)]))
  }
  return copy
}

/** The schemas directly in `node`. */
export function childrenOf(node: JsonNode): JsonNode[] {
  const children: JsonNode[] = []
  mapChildren(node, (child) => (children.push(child), child))
  return children
}

/** A deep copy, in which `edit` has changed each schema, innermost first. */
export function edited(root: object, edit: (node: JsonNode) => void): JsonNode {
  const copy = mapChildren(root as JsonNode, (child) => edited(child, edit))
  edit(copy)
  return copy
}

/** What a reference within the document points to. */
export function resolve(root: object, reference: string): JsonNode | undefined {
  return resolvePointer(root, reference)?.target as JsonNode | undefined
}

export const DATE_TIME = { type: 'string', format: 'date-time' } as const

/** Whether a pattern means something else without its flags, which JSON Schema cannot hold. */
export const needsFlags = (flags: string): boolean => /[ims]/.test(flags)
