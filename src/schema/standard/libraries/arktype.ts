import { DATE_TIME, edited, type JsonNode } from '../json-node.js'
import { askJsonSchema, type Adapter, type Standard, type View } from '../library.js'
import { firstFaults, firstMorphFaults, issuesOf } from './arktype-issues.js'
import { changesValue, contains, type ArkNode } from './arktype-node.js'
import { inputShapeOf, outputShapeOf } from './arktype-shape.js'

export function arkTypeAdapter(schema: Standard): Adapter | undefined {
  const node = (schema as { internal?: ArkNode }).internal
  if (!node?.inner) return undefined
  return {
    shape: inputShapeOf(node),
    // A morph may have added fields.
    transformed: contains(node, changesValue) ? outputShapeOf(node) : undefined,
    strips: false,
    isCostly: () => contains(node, (one) => one.kind === 'predicate' || changesValue(one)),
    validate(value, large) {
      if (large && !node.allows(value)) return { issues: firstFaults(node, value) }
      const issues = large ? firstMorphFaults(node, value) : undefined
      return issues ? { issues } : schema['~standard'].validate(value)
    },
    issuesOf,
    jsonSchema: (view) => jsonSchemaOf(schema, view),
  }
}

/** What ArkType tells of a part that JSON Schema cannot express. */
interface Unrepresentable {
  readonly code: string
  readonly base?: JsonNode
  readonly proto?: { readonly name: string }
}

function documented({ code, base, proto }: Unrepresentable): JsonNode | undefined {
  if (code === 'date') return { ...base, ...DATE_TIME }
  const isFile = proto?.name === 'File' || proto?.name === 'Blob'
  return isFile ? { type: 'string', format: 'binary' } : base
}

function jsonSchemaOf(schema: Standard, view: View): object | undefined {
  const root = askJsonSchema(schema, view, { fallback: documented })
  return (
    root &&
    edited(root, (node) => {
      // Members that are documented loosely may overlap.
      if (!node.oneOf || node.anyOf) return
      node.anyOf = node.oneOf
      delete node.oneOf
    })
  )
}
