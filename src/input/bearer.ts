import { statusReply } from '../reply/status-builders.js'
import type { Reply } from '../reply/types.js'
import { exchangeOf } from '../exchange/exchange.js'
import type { SecurityDeclaration } from '../step/declarations.js'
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

  return defineStep({
    kind: 'run',
    replies: [{ status: 401, kind: 'problem' }],
    security: [{ ...securityFor(name, accepted), optional: optional === true }],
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

/** Tools can send an `http` scheme only if it is Bearer or Basic. Any other is text to type in. */
function securityFor(word: string, accepted: readonly string[]): SecurityDeclaration {
  const known = ['bearer', 'basic'].find((scheme) => accepted.includes(scheme))
  if (known) return { name: known, scheme: { type: 'http', scheme: known } }
  const description = `Send "${word} <token>".`
  return {
    name: word.toLowerCase(),
    scheme: { type: 'apiKey', in: 'header', name: 'Authorization', description },
  }
}

function refuse(code: string, detail: string): Reply {
  const errors = [{ in: 'header' as const, pointer: '#/Authorization', code, detail }]
  return statusReply(401, detail, { problem: { errors } })
}
