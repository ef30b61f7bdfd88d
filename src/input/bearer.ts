import { statusReply } from '../reply/status-builders.js'
import type { Reply } from '../reply/types.js'
import { exchangeOf } from '../exchange/exchange.js'
import { defineStep } from '../step/definition.js'
import type { Step } from '../step/types.js'

interface BearerOptions<Optional> {
  /** Serves a request with no `Authorization` header too, with `token` undefined. */
  optional?: Optional
  /** The words that may come before the token, in any letter case. @default ['Bearer'] */
  schemes?: readonly string[]
}

/**
 * Adds the `token` of an `Authorization: Bearer` header, or answers 401. It does not verify it.
 *
 * @example
 * step.use(Bearer()).returns(401).provide(({ token }) => userOf(token) ?? reply.unauthorized())
 */
export function Bearer<Optional extends boolean = false>({
  optional,
  schemes = ['Bearer'],
}: BearerOptions<Optional> = {}): Step<
  {},
  { token: Optional extends true ? string | undefined : string },
  {},
  Reply.Unauthorized
> {
  if (schemes.length === 0 || !schemes.every((scheme) => /^[\w-]+$/.test(scheme))) {
    throw new TypeError('Bearer() takes schemes that are single words, such as "Token".')
  }
  const accepted = schemes.map((scheme) => scheme.toLowerCase())
  const name = schemes[0]!
  const scheme = accepted.includes('bearer') ? 'bearer' : accepted[0]!

  return defineStep({
    kind: 'run',
    replies: [{ status: 401, kind: 'problem' }],
    security: [{ name: scheme, scheme: { type: 'http', scheme }, optional: optional === true }],
    challenge: schemes.join(', '),
    call(context) {
      const header = exchangeOf(context).request.headers.authorization
      if (!header)
        return optional
          ? { token: undefined }
          : refuse('required', 'The Authorization header is missing.')
      const [, word = '', token] = /^(\S+) +(\S+)$/.exec(header) ?? []
      if (accepted.includes(word.toLowerCase())) return { token }
      return refuse('scheme', `The Authorization header must be "${name} <token>".`)
    },
  })
}

function refuse(code: string, detail: string): Reply {
  const errors = [{ in: 'header' as const, pointer: '#/Authorization', code, detail }]
  return statusReply(401, detail, { problem: { errors } })
}
