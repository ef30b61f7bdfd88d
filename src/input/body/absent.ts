import { Refusal, type Reader } from '../../schema/contract.js'
import { andThen } from '../../step/maybe-promise.js'

const MISSING = new Refusal([
  { pointer: '#', code: 'required', detail: 'The request must have a body.' },
])

/** A body may be left out only if its schema lets it stay absent, and does not build it from `{}`. */
export function readAbsent(read: Reader): unknown {
  return andThen(read(undefined), (value) => (value === undefined ? undefined : MISSING))
}
