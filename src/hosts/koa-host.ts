import type { Readable } from 'node:stream'
import type { Context as KoaContext, Next } from 'koa'
import { isStreamed, type CheckedReply } from '../reply/checked-reply.js'
import type { Matcher } from '../router/match.js'
import type { Host } from '../router/router.js'
import { Context } from '../step/context/context.js'
import { Exchange, type Match } from '../exchange/exchange.js'
import { respond } from '../chain/respond.js'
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
  readonly #body: unknown
  readonly #status: number | undefined

  constructor(
    private readonly ctx: KoaContext,
    match: Match,
  ) {
    super(ctx.req, ctx.res, match)
    this.#body = ctx.body
    this.#status = chosenStatus(ctx)
  }

  readonly forward = (error: unknown): void => {
    this.forwarded = error
  }

  createContext(): Context {
    return new KoaHostContext(this, this.ctx)
  }

  get answered(): boolean {
    const { body, status, respond } = this.ctx
    // `ctx.status = 403` alone is a whole refusal in Koa.
    const refused = status >= 300 && chosenStatus(this.ctx) !== this.#status
    return body !== this.#body || refused || respond === false || this.begun
  }

  get parsedBody(): unknown {
    return (this.ctx.request as { body?: unknown }).body
  }

  send(reply: CheckedReply): void {
    const { ctx } = this
    const { payload } = reply
    const headers = headersFor(ctx.res, reply)
    // A handler may have taken the response over, and then thrown.
    ctx.respond = true
    // Koa guesses a type and a status from the body, so the real ones come after it.
    ctx.remove('content-type')
    const isBytes = typeof payload === 'object' && !isStreamed(payload)
    ctx.body = isBytes
      ? Buffer.from(payload.buffer, payload.byteOffset, payload.byteLength)
      : (payload ?? null)
    ctx.status = reply.status
    for (const [name, value] of Object.entries(headers)) ctx.res.setHeader(name, value!)
    if (isStreamed(payload)) watch(ctx, payload)
  }
}

// Koa starts at 404, so only its own flag shows a guard that answers with one.
function chosenStatus({ status, response }: KoaContext): number | undefined {
  const isChosen = status !== 404 || (response as { _explicitStatus?: boolean })._explicitStatus
  return isChosen ? status : undefined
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
    Object.assign(ctx, { params: match.textParams, _matchedRoute: match.endpoint.path })
    Object.assign(ctx.req, { route: match.endpoint.expressRoute })

    const exchange = new KoaExchange(ctx, match)
    await respond(exchange, match.endpoint.plan)
    if (exchange.forwarded) throw exchange.forwarded
    // Koa would otherwise end a response that is still being written.
    if (ctx.body === undefined && exchange.begun) ctx.respond = false
    return undefined
  }
}

export const koaHost: Host = { name: 'Koa', middleware }
