import { contentReply, type Content, type ContentRequest, type Opened } from './content.js'
import {
  labelOf,
  mediaHeaders,
  type Label,
  type Stated,
  type MediaOptions,
} from './media-headers.js'
import type { AsGiven, HeaderValues, Media, Reply } from '../types.js'

/** A body that is in memory. It can be sent any number of times. */
export class WholeContent implements Content {
  readonly type: string | undefined

  constructor(
    readonly payload: string | Uint8Array,
    private readonly label: Label,
  ) {
    this.type = label.stated ?? label.guessed
  }

  open(request: ContentRequest): Opened {
    const { payload } = this
    const headers = mediaHeaders(this.label, request)
    const charset = /;\s*charset="?([^\s";]+)/i.exec(String(headers['content-type']))?.[1]
    if (typeof payload === 'string' && charset && !/^utf-?8$/i.test(charset)) {
      throw new TypeError(`A string is sent in UTF-8. For ${charset}, give its bytes.`)
    }
    return { headers, payload }
  }
}

/**
 * Sends a string in UTF-8, as `text/plain` unless `type` is given.
 *
 * @example
 * reply.text('id,name\n', { type: 'text/csv', download: 'users.csv' })
 */
export function text<
  Type extends string = 'text/plain',
  Status extends number = 200,
  Fields extends HeaderValues = {},
>(
  body: string,
  options: MediaOptions<Type, Status, Fields> = {},
): Reply<AsGiven<Status>, Media<Stated<Type>>, AsGiven<Fields>> {
  if (typeof body !== 'string') throw new TypeError('reply.text() takes a string.')
  const label = { ...labelOf(options), stated: options.type ?? 'text/plain' }
  return contentReply('media', new WholeContent(body, label), options)
}
