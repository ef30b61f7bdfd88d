import { readerOf } from '../codec.js'
import { Refusal } from '../contract.js'
import type { Schema } from '../types.js'
import { describe, isYupSchema } from '../yup/describe/describe.js'
import type { Description } from '../yup/describe/description.js'
import { targetOf } from '../yup/describe/unwrap-lazy.js'
import { isRequired } from './presence.js'

/** Whether a body may be left out: it then stays absent, or gets its default. */
export function mayBeLeftOut(schema: Schema): boolean {
  if (isYupSchema(schema)) return isOptional(describe(schema))
  // JSON Schema has no word for an absent root, so the library itself is asked.
  try {
    const result = readerOf(schema, 'json')(undefined)
    if (!(result instanceof Promise)) return !(result instanceof Refusal)
    result.catch(() => undefined)
    return false
  } catch {
    return false
  }
}

function isOptional(description: Description | undefined): boolean {
  if (!description || description.kind === 'ref') return false
  if ('resolve' in description) return isOptional(targetOf(description))
  if (description.spec.default !== undefined) {
    return !isRequired(description, { view: 'input', strict: false })
  }
  const built = description.kind === 'object' && description.builtWhenAbsent && !description.strict
  return description.optional && !description.default && !built
}
