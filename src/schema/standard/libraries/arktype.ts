import { DATE_TIME, edited, type JsonNode } from '../json-node.js'
import { KIND, shapeOfJsonSchema } from '../json-shape.js'
import {
  askJsonSchema,
  type Adapter,
  type Standard,
  type StandardIssue,
  type View,
} from '../library.js'

/** What ArkType tells of a part that JSON Schema cannot express. */
interface Unrepresentable {
  readonly code: string
  readonly base?: JsonNode
  readonly domain?: string
  readonly proto?: { readonly name: string }
}

export function arkTypeAdapter(schema: Standard): Adapter {
  const [input = {}, output = {}] = (['input', 'output'] as const).map((view) =>
    askJsonSchema(schema, view, { fallback: marked }),
  )
  return {
    shape: shapeOfJsonSchema(input),
    // Even where the two are alike, a morph between them may have added fields.
    transformed: shapeOfJsonSchema(output),
    strips: false,
    validate: (value) => schema['~standard'].validate(value),
    issuesOf,
    jsonSchema: (view) => jsonSchemaOf(schema, view),
  }
}

function kindOf({ code, domain, proto }: Unrepresentable): string | undefined {
  if (code === 'date') return 'date'
  if (domain === 'bigint') return domain
  if (proto?.name === 'File' || proto?.name === 'Blob') return 'file'
  return code === 'proto' || code === 'domain' || code === 'unit' ? 'opaque' : undefined
}

function marked(part: Unrepresentable): JsonNode | undefined {
  const kind = kindOf(part)
  // A class with fields of its own is still checked with `instanceof`, so it cannot be copied.
  return kind ? { [KIND]: kind } : part.base
}

function documented(part: Unrepresentable): JsonNode | undefined {
  const kind = kindOf(part)
  if (kind === 'date') return { ...part.base, ...DATE_TIME }
  return kind === 'file' ? { type: 'string', format: 'binary' } : part.base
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

function issuesOf(issue: StandardIssue & { actual?: string }): StandardIssue[] {
  const { code, path, actual, message } = issue
  return [
    {
      code,
      path,
      message: actual === 'missing' ? message : message.replaceAll(` (was ${actual})`, ''),
    },
  ]
}
