import type { TLocalizedValidationError } from 'typebox/error'
import { Settings } from 'typebox/system'
import { Errors } from 'typebox/value'
import type { JsonNode } from '../standard/json-node.js'
import type { StandardIssue } from '../standard/library.js'
import type { Parts } from './schema-parts.js'

/** TypeBox's first errors for an invalid value, as one issue for each field at fault. */
export function issuesIn(value: unknown, parts: Parts, most: number): StandardIssue[] {
  return issuesAt([], parts.root, value, parts, most).slice(0, most)
}

/**
 * TypeBox's limit on errors is global, 8 by default, and slow to change. So it is raised, for a
 * second look, only when a value has reached it.
 */
function firstErrors(schema: JsonNode, value: unknown, most: number): TLocalizedValidationError[] {
  const { maxErrors } = Settings.Get()
  const errors = maxErrors <= most ? [...Errors(schema, value)] : undefined
  if (errors && errors.length < maxErrors) return errors
  Settings.Set({ maxErrors: most })
  try {
    return [...Errors(schema, value)].slice(0, most)
  } finally {
    Settings.Set({ maxErrors })
  }
}

/**
 * TypeBox finds errors with an interpreter, which is some hundred times slower than its compiled
 * check. So the check finds the parts at fault, and the interpreter sees only those.
 */
function issuesAt(
  path: readonly string[],
  node: JsonNode,
  value: unknown,
  parts: Parts,
  most: number,
): StandardIssue[] {
  const errorsOf = (schema: JsonNode): StandardIssue[] =>
    issuesFor(path, firstErrors(parts.standalone(schema), value, most))

  const within: StandardIssue[] = []
  const look = (key: string | number, part: JsonNode, isValid = parts.testOf(part)): void => {
    const inner = (value as Record<string, unknown>)[key]
    if (within.length >= most || isValid(inner)) return
    within.push(...issuesAt([...path, String(key)], part, inner, parts, most - within.length))
  }
  const { properties, items, prefixItems, required } = node
  if (Array.isArray(value)) {
    if (typeof items !== 'object' || prefixItems || 'unevaluatedItems' in node)
      return errorsOf(node)
    const isValid = parts.testOf(items as JsonNode)
    for (let at = 0; at < value.length; at++) look(at, items as JsonNode, isValid)
  } else if (typeof value === 'object' && value !== null && properties) {
    for (const key of Object.keys(properties)) {
      // TypeBox lets an optional field be `undefined`.
      const isGiven = required?.includes(key) || value[key as keyof object] !== undefined
      if (isGiven && Object.hasOwn(value, key)) look(key, properties[key]!)
    }
  } else {
    return errorsOf(node)
  }
  // A user's check may count on valid content.
  const own = parts.ownRulesOf(node, within.length === 0)
  if (within.length > 0 && parts.testOf(own)(value)) return within
  // In TypeBox's order, where a list's items come before its rules.
  return Array.isArray(value) ? [...within, ...errorsOf(own)] : [...errorsOf(own), ...within]
}

function issuesFor(path: readonly string[], errors: TLocalizedValidationError[]): StandardIssue[] {
  const issues: StandardIssue[] = []
  let previous: TLocalizedValidationError | undefined
  for (const error of errors) {
    for (const issue of issuesOf(path, error, previous)) issues.push(issue)
    previous = error
  }
  return issues
}

function issuesOf(
  outer: readonly string[],
  error: TLocalizedValidationError,
  previous: TLocalizedValidationError | undefined,
): StandardIssue[] {
  const path = error.instancePath ? [...outer, ...keysOf(error.instancePath)] : outer
  const each = (keys: readonly PropertyKey[], message: string): StandardIssue[] =>
    keys.map((key) => ({ path: [...path, key], code: error.keyword, message }))

  if (error.keyword === 'required') return each(error.params.requiredProperties, 'is required')
  if (error.keyword === 'unevaluatedProperties')
    return each(error.params.unevaluatedProperties, 'is not allowed')
  if (error.keyword === 'additionalProperties') {
    // In newer versions, each key at fault has had an error of its own.
    const isTold = previous?.schemaPath.startsWith(`${error.schemaPath}/additionalProperties`)
    return isTold ? [] : each(error.params.additionalProperties, 'is not allowed')
  }
  if (error.keyword === 'boolean' && error.schemaPath.endsWith('/additionalProperties')) {
    return [{ path, code: 'additionalProperties', message: 'is not allowed' }]
  }
  return [{ path, code: error.keyword.replace('~', ''), message: error.message }]
}

function keysOf(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
}
