import { givesDefault } from '../../schema/codec.js'
import { Refusal, type Reader } from '../../schema/contract.js'
import type { Schema } from '../../schema/types.js'
import { andThen } from '../../primitives/maybe-promise.js'

const MISSING = new Refusal([
  { pointer: '#', code: 'required', detail: 'The request must have a body.' },
])

/** A body may be left out if its schema lets it stay absent or has a default for it. */
export function readAbsent(read: Reader, schema: Schema): unknown {
  return andThen(read(undefined), (value) => {
    if (value instanceof Refusal) return MISSING
    return value === undefined || givesDefault(schema) ? value : MISSING
  })
}
