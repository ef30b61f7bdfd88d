import type { Readable } from 'node:stream'
import type { Context as KoaContext, Next } from 'koa'
import { isStreamed, type CheckedReply, type Payload } from '../reply/checked-reply.js'
import type { Matcher } from '../router/match.js'
import type { Host } from '../router/router.js'
import { Context } from '../step/context/context.js'
import { Exchange, type Match } from '../exchange/exchange.js'
import { respond } from '../chain/respond.js'
import { watchField } from '../exchange/watch-field.js'
import { cut, headersFor } from './node-response.js'

/** What Koa adds to every context. */
export interface KoaFields {
  ctx: KoaContext
}

class KoaHostContext extends Context implements KoaFields {
  constructor(
    exchange: Exchange,
    readonly ctx: KoaContext,
  ) {
    super(exchange)
  }
}

class KoaExchange extends Exchange {
  /** What `forward` was given, for the middleware to throw. */
  forwarded: unknown
  #hasBody = false

  constructor(
    private readonly ctx: KoaContext,
    match: Match,
    /** Lets Koa go on. After a time-out that is before the handler has settled. */
    private readonly onSend: () => void,
  ) {
    super(ctx.req, ctx.res, match)
    const given = ctx.body
    watchField(
      ctx.response,
      'body',
      () => (this.#hasBody = given !== undefined || ctx.body !== undefined),
    )
  }

  readonly forward = (error: unknown): void => {
    this.forwarded = error
  }

  createContext(): Context {
    return new KoaHostContext(this, this.ctx)
  }

  get answered(): boolean {
    return this.#hasBody || this.ctx.respond === false || this.begun
  }

  get sendsBareStatus(): boolean {
    return true
  }

  get jsonStyle(): undefined {
    return undefined
  }

  get parsedBody(): unknown {
    return (this.ctx.request as { body?: unknown }).body
  }

  send(reply: CheckedReply): void {
    const { ctx } = this
    const { payload } = reply
    const headers = headersFor(ctx.res, reply)
    if (this.timedOut) {
      // The handler still holds `ctx`, and could change the reply while middleware in front works.
      ctx.respond = false
      ctx.res.writeHead(reply.status, headers).end(payload)
      return this.onSend()
    }
    // A handler may have taken the response over, and then thrown.
    ctx.respond = true
    // Koa guesses a type and a status from the body, so the real ones come after it.
    ctx.remove('content-type')
    // Middleware in front finds JSON as a string, however it was written.
    const body = reply.kind === 'json' || reply.kind === 'problem' ? payload?.toString() : payload
    ctx.body = bodyOf(body, { ...ctx.res.getHeaders(), ...headers })
    ctx.status = reply.status
    for (const [name, value] of Object.entries(headers)) ctx.res.setHeader(name, value!)
    if (isStreamed(payload)) watch(ctx, payload)
    this.onSend()
  }
}

function bodyOf(payload: Payload, headers: object): unknown {
  if (payload instanceof Uint8Array) {
    return Buffer.from(payload.buffer, payload.byteOffset, payload.byteLength)
  }
  // Node joins the headers to a string in UTF-8, which would turn a header's `é` into `Ã©`.
  const isGarbled = typeof payload === 'string' && /[\x80-\xff]/.test(Object.values(headers).join())
  return isGarbled ? Buffer.from(payload) : (payload ?? null)
}

const CLIENT_LEFT = new Set(['ERR_STREAM_PREMATURE_CLOSE', 'ECONNRESET', 'EPIPE'])

// Koa would log a failed stream a second time, and every client that leaves one. It would also
// leave the connection open in version 2, or when middleware has piped the body on.
function watch(ctx: KoaContext, payload: Readable): void {
  payload.prependOnceListener('error', () => cut(ctx.res))
  const onerror = ctx.onerror.bind(ctx)
  ctx.onerror = (error: NodeJS.ErrnoException | null): void => {
    const hasLeft = !ctx.writable && CLIENT_LEFT.has(error?.code ?? '')
    if (error && error !== payload.errored && !hasLeft) onerror(error)
  }
}

function middleware(matcher: Matcher): object {
  return async function yupera(ctx: KoaContext, next: Next): Promise<unknown> {
    const match = matcher(ctx.req)
    if (!match) return next()
    // Where @koa/router leaves them, for tracing and metrics middleware.
    Object.assign(ctx, {
      params: { ...ctx.params, ...match.textParams },
      _matchedRoute: match.endpoint.path,
    })
    Object.assign(ctx.req, { route: match.endpoint.expressRoute })

    let onSend!: () => void
    const sent = new Promise<void>((resolve) => (onSend = resolve))
    const exchange = new KoaExchange(ctx, match, onSend)
    await Promise.race([respond(exchange, match.endpoint.plan), sent])
    if (exchange.forwarded) throw exchange.forwarded
    // Koa would otherwise end a response that is still being written.
    if (ctx.body === undefined && exchange.begun) ctx.respond = false
    return undefined
  }
}

export const koaHost: Host = { name: 'Koa', middleware }
