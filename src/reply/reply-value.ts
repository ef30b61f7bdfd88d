import { mergeHeaders } from './headers.js'
import type { Reply, ReplyOptions } from './types.js'

// A registered symbol, so that a refusal built by a second copy of this package is never
// mistaken for data. JSON cannot carry it.
export const BRAND: unique symbol = Symbol.for('yupera.reply')

/** What a body is. For `media` and `events` it is a `Content`. */
export type BodyKind = 'empty' | 'json' | 'problem' | 'media' | 'events'

/** The value behind the `Reply` type. */
export class ReplyValue implements Reply {
  declare readonly '~reply': true
  // A field of its own, so that `{ ...reply.forbidden() }` is a refusal still.
  readonly [BRAND] = 'unchecked'
  readonly headers: NonNullable<ReplyOptions['headers']>
  readonly cookies: ReplyOptions['cookies']

  constructor(
    readonly status: number,
    readonly kind: BodyKind,
    readonly body: unknown,
    options?: ReplyOptions,
  ) {
    this.headers = options?.headers ?? NO_HEADERS
    this.cookies = options?.cookies
  }

  with({ headers, cookies }: ReplyOptions): this {
    return new ReplyValue(this.status, this.kind, this.body, {
      headers: mergeHeaders(this.headers, headers),
      cookies: { ...this.cookies, ...cookies },
    }) as this
  }
}

export const NO_HEADERS = Object.freeze({})

/** Which kind of reply a value is, if any. */
export function stageOf(value: unknown): 'unchecked' | 'checked' | undefined {
  return (value as { [BRAND]?: 'unchecked' | 'checked' } | null | undefined)?.[BRAND]
}

/** Releases the stream of a reply that will not be sent. Any other value is left alone. */
export function discardBody(unsent: unknown): void {
  if (stageOf(unsent) !== 'unchecked') return
  const { kind, body } = unsent as ReplyValue
  if (kind === 'media' || kind === 'events') (body as { discard?(): void }).discard?.()
}
