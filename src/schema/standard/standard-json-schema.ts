import { adapterOf } from './adapter.js'
import { edited, resolve } from './json-node.js'

// Those of JSON Schema and OpenAPI that validators know. Zod gives each of its own a pattern too.
// prettier-ignore
const FORMATS = new Set([
  'binary', 'byte', 'date', 'date-time', 'double', 'duration', 'email', 'float', 'hostname',
  'int32', 'int64', 'ipv4', 'ipv6', 'json-pointer', 'password', 'regex', 'relative-json-pointer',
  'time', 'uri', 'uri-reference', 'uri-template', 'uuid',
])

/**
 * The draft 2020-12 schema of what a schema takes or gives, if its library can say. It is a fresh
 * copy, and every `$ref` in it is `#` or a pointer into it.
 */
export function standardJsonSchema(schema: object, view: 'input' | 'output'): object | undefined {
  const root = adapterOf(schema).jsonSchema(view)
  if (!root) return undefined
  const tidy = edited(root, (node) => {
    delete node.$schema
    if (node.$ref !== undefined && resolve(root, node.$ref) === undefined) delete node.$ref
    if (node.format !== undefined && !FORMATS.has(node.format)) delete node.format
  })
  // Defaults and examples may hold dates, functions and bigints.
  const text = JSON.stringify(tidy, (_, value) =>
    typeof value === 'bigint' ? String(value) : value,
  )
  return JSON.parse(text) as object
}
