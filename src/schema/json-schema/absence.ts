import { readerOf } from '../codec.js'
import type { Schema } from '../types.js'
import { describe, isYupSchema } from '../yup/describe.js'
import type { Description } from '../yup/description.js'
import { targetOf } from './branches.js'

/** Whether no value passes and is read as no value, which is what lets a body be left out. */
export function staysAbsent(schema: Schema): boolean {
  if (isYupSchema(schema)) return isOptional(describe(schema))
  // JSON Schema has no word for an absent root, so the library itself is asked.
  try {
    const result = readerOf(schema, 'json')(undefined)
    if (result instanceof Promise) result.catch(() => undefined)
    return result === undefined
  } catch {
    return false
  }
}

function isOptional(description: Description | undefined): boolean {
  if (!description || description.kind === 'ref') return false
  if ('resolve' in description) return isOptional(targetOf(description))
  const built = description.kind === 'object' && description.builtWhenAbsent && !description.strict
  return description.optional && !description.default && !built
}
