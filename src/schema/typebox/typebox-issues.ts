import type { TLocalizedValidationError } from 'typebox/error'
import { Settings } from 'typebox/system'
import { Errors } from 'typebox/value'
import type { JsonNode } from '../standard/json-node.js'
import type { StandardIssue } from '../standard/library.js'
import type { Parts } from './schema-parts.js'

/** TypeBox's first errors for an invalid value, as one issue for each field at fault. */
export function issuesIn(value: unknown, parts: Parts, most: number): StandardIssue[] {
  // The limit is global, and 8 unless the app has changed it.
  const { maxErrors } = Settings.Get()
  Settings.Set({ maxErrors: most })
  try {
    const schema = parts.standalone(faultyOnly(parts.root, value, parts, most))
    return [...Errors(schema, value)].slice(0, most).flatMap(issuesOf)
  } finally {
    Settings.Set({ maxErrors })
  }
}

/**
 * `node` with `true` in place of the fields and items that the value has right. TypeBox finds errors
 * with an interpreter, which is some hundred times slower than its compiled check.
 */
function faultyOnly(node: JsonNode, value: unknown, parts: Parts, most: number): JsonNode {
  const { properties, items, prefixItems } = node
  const within = (part: JsonNode, inner: unknown) =>
    (parts.testOf(part)(inner) || faultyOnly(part, inner, parts, most)) as JsonNode
  if (typeof value !== 'object' || value === null) return node
  if (!Array.isArray(value)) {
    if (!properties) return node
    const fields = Object.entries(properties).map(([key, part]) => [
      key,
      key in value ? within(part, value[key as keyof object]) : part,
    ])
    return { ...node, properties: Object.fromEntries(fields) }
  }
  if (typeof items !== 'object' || prefixItems || 'unevaluatedItems' in node) return node
  const leading: JsonNode[] = []
  for (let faults = 0; leading.length < value.length && faults < most;) {
    const part = within(items as JsonNode, value[leading.length])
    if (typeof part === 'object') faults++
    leading.push(part)
  }
  // The interpreter would spend time even on a `true`.
  leading.length = leading.findLastIndex((part) => typeof part === 'object') + 1
  const pruned = { ...node, prefixItems: leading }
  delete pruned.items
  return pruned
}

function issuesOf(
  error: TLocalizedValidationError,
  at: number,
  all: TLocalizedValidationError[],
): StandardIssue[] {
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
  const each = (keys: readonly PropertyKey[], message: string): StandardIssue[] =>
    keys.map((key) => ({ path: [...path, key], code: error.keyword, message }))

  if (error.keyword === 'required') return each(error.params.requiredProperties, 'is required')
  if (error.keyword === 'unevaluatedProperties')
    return each(error.params.unevaluatedProperties, 'is not allowed')
  if (error.keyword === 'additionalProperties') {
    // In newer versions, each key at fault has had an error of its own.
    const isTold = all[at - 1]?.schemaPath.startsWith(`${error.schemaPath}/additionalProperties`)
    return isTold ? [] : each(error.params.additionalProperties, 'is not allowed')
  }
  if (error.keyword === 'boolean' && error.schemaPath.endsWith('/additionalProperties')) {
    return [{ path, code: 'additionalProperties', message: 'is not allowed' }]
  }
  return [{ path, code: error.keyword.replace('~', ''), message: error.message }]
}
