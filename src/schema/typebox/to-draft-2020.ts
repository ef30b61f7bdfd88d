import { mapChildren, type JsonNode } from '../standard/json-node.js'

/** The schemas that a `$ref` can name at some place, by `$id`. */
type Scope = ReadonlyMap<string, JsonNode>

/**
 * Rewrites a TypeBox schema as draft 2020-12: TypeBox writes tuples as draft 7 did, and refers to
 * schemas by `$id`. `edit` gets each rewritten node with its original, and returns what to use.
 */
export function toDraft2020(
  root: JsonNode,
  edit: (node: JsonNode, original: JsonNode) => JsonNode,
): JsonNode {
  const names = new Map<JsonNode, string>()
  const definitions: Record<string, JsonNode> = {}

  function define(id: string, target: JsonNode, scope: Scope): string {
    let name = names.get(target)
    if (name === undefined) {
      name = id.replace(/[^\w.-]/g, '_')
      while (name in definitions) name += '_'
      names.set(target, name)
      definitions[name] = {}
      definitions[name] = convert(target, scope)
    }
    return `#/$defs/${name}`
  }

  function convert(original: JsonNode, outer: Scope): JsonNode {
    const { $id, $defs = {}, ...own } = original
    const scope = new Map(outer)
    for (const [name, one] of Object.entries($defs))
      scope.set(name, one).set(`#/$defs/${name}`, one)
    if (typeof $id === 'string') scope.set($id, original)
    // `Type.This()` means the nearest schema that has an `$id`.
    if (typeof $id === 'string' && original !== root) scope.set('#', original)

    const node = mapChildren(own, (child) => convert(child, scope))
    if (node.$ref !== undefined && (node.$ref !== '#' || scope.has('#'))) {
      const target = scope.get(node.$ref)
      if (!target)
        throw new TypeError(
          `fromTypeBox cannot find the schema "${node.$ref}": put it in Type.Cyclic().`,
        )
      node.$ref = define(
        String(node.$ref === '#' ? target.$id : node.$ref).replace('#/$defs/', ''),
        target,
        scope,
      )
    }
    if (Array.isArray(node.items)) {
      if (node.items.length) node.prefixItems = node.items
      node.items = node.additionalItems ?? true
    }
    delete node.additionalItems
    return edit(node, original)
  }

  const converted = convert(root, new Map())
  return names.size ? { ...converted, $defs: definitions } : converted
}

const JSON_TYPES = new Set(['array', 'boolean', 'integer', 'null', 'number', 'object', 'string'])

/** Whether the node has a `type` of JavaScript's that JSON lacks, such as `bigint`. */
export const isBeyondJson = ({ type }: JsonNode): boolean =>
  typeof type === 'string' && !JSON_TYPES.has(type)

/** What the schema takes or gives, for a document. */
export function documentOf(root: JsonNode, view: 'input' | 'output'): JsonNode {
  return toDraft2020(root, (node, original) => {
    if (isBeyondJson(node) || (view === 'output' && '~codec' in original)) return {}
    const { properties = {}, required } = node
    const filled = (key: string): boolean => properties[key]?.default !== undefined
    if (view === 'input' && required) node.required = required.filter((key) => !filled(key))
    return node
  })
}
