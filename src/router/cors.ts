import type { IncomingMessage, ServerResponse } from 'node:http'
import { combine } from '../reply/headers.js'
import { statusReply } from '../reply/status-builders.js'
import type { ReplyValue } from '../reply/value.js'
import { Context } from '../step/context.js'
import { define, type StepDefinition } from '../step/definition.js'
import { andThen } from '../step/maybe-promise.js'
import { originRule, type OriginOption } from './cors-origin.js'

/** Who may read a router's replies from another origin. The names are the `cors` package's. */
export interface CorsOptions {
  /** `'*'`, one origin, a pattern, a list of them, or a function that decides. @default '*' */
  origin?: OriginOption
  /** Lets pages send cookies and read the reply. It needs named origins. */
  credentials?: boolean
  /** Narrows the methods that a preflight lists. @default the path's own */
  methods?: string | readonly string[]
  /** @default those that the preflight asks for */
  allowedHeaders?: string | readonly string[]
  /** Reply headers that a page may read, besides the few that it always can. */
  exposedHeaders?: string | readonly string[]
  /** How many seconds a browser may keep a preflight's answer. */
  maxAge?: number
  /** @default 204 */
  optionsSuccessStatus?: 200 | 204
}

export interface Cors {
  /** Runs first and sets headers on the response itself, so that any later error carries them. */
  readonly step: StepDefinition
  preflight(context: Context, methods: readonly string[]): ReplyValue
}

const ALLOW_ORIGIN = 'access-control-allow-origin'

export function isPreflight({ method, headers }: IncomingMessage): boolean {
  return method === 'OPTIONS' && 'origin' in headers && 'access-control-request-method' in headers
}

export function createCors(options: CorsOptions = {}): Cors {
  const { origin = '*', credentials = false, maxAge, optionsSuccessStatus = 204 } = options
  if (credentials && (origin === true || [origin].flat().includes('*'))) {
    throw new TypeError(
      '.cors(): credentials need named origins, or any site could act as your users.',
    )
  }
  if (maxAge !== undefined && !(Number.isInteger(maxAge) && maxAge >= 0)) {
    throw new TypeError(`.cors(): maxAge is a whole number of seconds, not ${maxAge}.`)
  }
  const allows = origin === '*' ? undefined : originRule(origin)
  const only = listOf(options.methods)?.map((method) => method.toUpperCase())
  const allowedHeaders = listOf(options.allowedHeaders)?.join(', ')
  const exposed = listOf(options.exposedHeaders)?.join(', ')

  function grant(response: ServerResponse, to: string): undefined {
    response.setHeader(ALLOW_ORIGIN, to)
    if (credentials) response.setHeader('access-control-allow-credentials', 'true')
    if (exposed) response.setHeader('access-control-expose-headers', exposed)
  }

  function call(context: Context): unknown {
    const { request, response } = Context.exchangeOf(context)
    if (!allows) return grant(response, '*')
    // Also with no Origin: a cache must not serve that reply to a page that sends one.
    response.setHeader('vary', combine('vary', response.getHeader('vary'), 'Origin'))
    const sent = request.headers.origin
    if (sent === undefined) return undefined
    return andThen(allows(sent), (allowed) => (allowed ? grant(response, sent) : undefined))
  }

  function preflight(context: Context, methods: readonly string[]): ReplyValue {
    const { request, response } = Context.exchangeOf(context)
    const vary = 'Access-Control-Request-Method, Access-Control-Request-Headers'
    const granted = response.hasHeader(ALLOW_ORIGIN) && {
      'access-control-allow-methods': methods
        .filter((one) => only?.includes(one) ?? true)
        .join(', '),
      'access-control-allow-headers':
        allowedHeaders ?? request.headers['access-control-request-headers'],
      'access-control-max-age': maxAge,
    }
    return statusReply(optionsSuccessStatus, undefined, { headers: { vary, ...granted } })
  }

  return { step: define({ kind: 'run', call }), preflight }
}

function listOf(given: string | readonly string[] | undefined): readonly string[] | undefined {
  return typeof given === 'string' ? given.split(',').map((one) => one.trim()) : given
}
