import type { TLocalizedValidationError } from 'typebox/error'
import { Settings } from 'typebox/system'
import { MAX_ISSUES } from '../contract.js'
import type { StandardIssue } from '../standard/library.js'

/** Collects TypeBox's errors, as one issue for each field at fault. */
export function issuesFrom(
  collect: () => TLocalizedValidationError[],
  large: boolean,
): StandardIssue[] {
  // The limit is global, and 8 unless the app has changed it. Each error spells out its path.
  const { maxErrors } = Settings.Get()
  Settings.Set({ maxErrors: large ? 1 : MAX_ISSUES })
  try {
    return collect().flatMap(issuesOf)
  } finally {
    Settings.Set({ maxErrors })
  }
}

function issuesOf(error: TLocalizedValidationError): StandardIssue[] {
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
  const each = (keys: readonly PropertyKey[], message: string): StandardIssue[] =>
    keys.map((key) => ({ path: [...path, key], code: error.keyword, message }))

  if (error.keyword === 'required') return each(error.params.requiredProperties, 'is required')
  if (error.keyword === 'unevaluatedProperties')
    return each(error.params.unevaluatedProperties, 'is not allowed')
  // Each key at fault has had an error of its own.
  if (error.keyword === 'additionalProperties') return []
  if (error.keyword === 'boolean' && error.schemaPath.endsWith('/additionalProperties')) {
    return [{ path, code: 'additionalProperties', message: 'is not allowed' }]
  }
  return [{ path, code: error.keyword.replace('~', ''), message: error.message }]
}
