import type { IncomingMessage, ServerResponse } from 'node:http'
import { combine } from '../reply/headers.js'
import { statusReply } from '../reply/status-builders.js'
import type { ReplyValue } from '../reply/reply-value.js'
import type { Context } from '../step/context/context.js'
import { exchangeOf } from '../exchange/exchange.js'
import { define, type StepDefinition } from '../step/definition.js'
import { andThen } from '../primitives/maybe-promise.js'
import { policyOf, type CorsOptions, type CorsPolicy } from './cors-options.js'

export type { CorsOptions }

export interface Cors {
  /** Runs first and sets headers on the response itself, so that any later error carries them. */
  readonly step: StepDefinition
  preflight(context: Context, methods: readonly string[]): ReplyValue
}

const ALLOW_ORIGIN = 'access-control-allow-origin'

/** The method that a preflight asks about. Any other request has none. */
export function askedMethod(request: IncomingMessage): string | undefined {
  if (request.method !== 'OPTIONS' || request.headers.origin === undefined) return undefined
  return request.headers['access-control-request-method']
}

/** Gives nothing if the options turn CORS off. */
export function createCors(options: CorsOptions = {}): Cors | undefined {
  const policy = policyOf(options)
  return (
    policy && {
      step: define({ kind: 'run', call: (context: Context) => admit(policy, context) }),
      preflight: (context, methods) => preflight(policy, context, methods),
    }
  )
}

function admit(policy: CorsPolicy, context: Context): unknown {
  const { request, response } = exchangeOf(context)
  if (!policy.allows) return grant(policy, response, '*')
  // Also with no Origin: a cache must not serve that reply to a page that sends one.
  response.setHeader('vary', combine('vary', response.getHeader('vary'), 'Origin'))
  const { origin } = request.headers
  if (origin === undefined) return undefined
  return andThen(policy.allows(origin), (allowed) =>
    allowed ? grant(policy, response, origin) : undefined,
  )
}

function grant(policy: CorsPolicy, response: ServerResponse, origin: string): undefined {
  const { credentials, exposedHeaders } = policy
  response.setHeader(ALLOW_ORIGIN, origin)
  if (credentials) response.setHeader('access-control-allow-credentials', 'true')
  if (exposedHeaders) response.setHeader('access-control-expose-headers', exposedHeaders)
}

function preflight(policy: CorsPolicy, context: Context, served: readonly string[]): ReplyValue {
  const { request, response } = exchangeOf(context)
  const methods = served.filter((method) => policy.methods?.includes(method) ?? true)
  // A browser sends GET and POST even if they are not listed, so their headers are what is refused.
  const headers = methods.includes(askedMethod(request)!)
    ? (policy.allowedHeaders ?? request.headers['access-control-request-headers'])
    : undefined
  const granted = response.hasHeader(ALLOW_ORIGIN) && {
    'access-control-allow-methods': methods.join(', ') || undefined,
    'access-control-allow-headers': headers || undefined,
    'access-control-max-age': policy.maxAge,
  }
  const vary = 'Access-Control-Request-Method, Access-Control-Request-Headers'
  return statusReply(policy.status, undefined, { headers: { vary, ...granted } })
}
