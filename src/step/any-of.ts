import type { Reply } from '../reply/types.js'
import type { Flat } from '../schema/types.js'
import { defineStep, usable } from './definition.js'
import type { AnyStep, Step } from './types.js'
import type { TakenByAll } from './use-types.js'

type Member<
  Steps extends readonly AnyStep[],
  Name extends keyof AnyStep['~step'],
> = Steps[number]['~step'][Name]

type KeysOf<Union> = Union extends unknown ? keyof Union : never

/** Each member names the others' fields as absent, so that a handler can destructure any of them. */
type Exclusive<Adds, All = Adds> = Adds extends unknown
  ? Flat<Adds & { [Key in Exclude<KeysOf<All>, keyof Adds>]?: undefined }>
  : never

/** A client sends what one alternative reads, so none of it is required. */
type Optional<Input> = TakenByAll<
  Input extends unknown ? (given: { [Part in keyof Input]: Partial<Input[Part]> }) => void : never
>

/**
 * A step that tries each of `steps` in order, until one does not answer 401. If all do, the reply
 * is one 401 with every challenge.
 *
 * @example
 * route.get('/reports').use(anyOf(apiKey, service('user'))).handler(({ account, user }) => ...)
 */
export function anyOf<Steps extends readonly [AnyStep, ...AnyStep[]]>(
  ...steps: Steps
): Step<
  TakenByAll<Member<Steps, 'needs'>>,
  Exclusive<Member<Steps, 'adds'>>,
  Optional<Member<Steps, 'input'>>,
  Exclude<Member<Steps, 'replies'>, { status: 401 }> | Reply.Unauthorized
> {
  if (steps.length === 0) throw new TypeError('anyOf() takes at least one step.')
  return defineStep({
    kind: 'anyOf',
    uses: steps.map(usable),
    replies: [{ status: 401, kind: 'problem' }],
  })
}
