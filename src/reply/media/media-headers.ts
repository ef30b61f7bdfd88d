import contentDisposition from 'content-disposition'
import { lookup } from 'mime-types'
import type { ContentOptions, ContentRequest } from './content.js'
import type { WireHeaders } from '../headers.js'
import { chooseType, type TypeClues } from './choose-type.js'
import type { AsGiven, HeaderValues } from '../types.js'

/** The options of text, a file or a stream. */
export interface MediaOptions<
  Type extends string = string,
  Status extends number = number,
  Fields = HeaderValues,
> extends ContentOptions<Status, Fields> {
  /** The media type, such as `text/csv`. It must be one that the route declares. */
  type?: Type extends Slashed ? Type : string extends Type ? Type : Slashed
  /** Makes a browser save the body: under this name, or with `true` under its own. */
  download?: string | boolean
}

type Slashed = `${string}/${string}`

/** The media type in a reply's type. One that is known only at run time is checked then. */
export type Stated<Type extends string> = string extends Type ? '*/*' : AsGiven<Type>

/** What describes a media body to its reader. */
export interface Label extends TypeClues {
  readonly disposition?: string | undefined
}

export function labelOf(
  { type, download }: Pick<MediaOptions, 'type' | 'download'>,
  ownName?: string,
): Label {
  const name = typeof download === 'string' && download !== '' ? download : ownName
  const isSaved = download !== undefined && download !== false
  return {
    // A browser gives an empty type for a file that it does not know.
    stated: type || undefined,
    guessed: typeOfName(ownName) ?? typeOfName(name),
    disposition: isSaved ? attachment(name) : undefined,
  }
}

/** The headers of a media body, with the reply's own. Throws if its type is not declared. */
export function mediaHeaders(label: Label, request: ContentRequest): WireHeaders {
  const { replyHeaders, declaredTypes } = request
  const stated = replyHeaders['content-type']?.toString() ?? label.stated
  return {
    'x-content-type-options': 'nosniff',
    ...(label.disposition && { 'content-disposition': label.disposition }),
    ...replyHeaders,
    'content-type': chooseType({ ...label, stated }, declaredTypes),
  }
}

function typeOfName(name: string | undefined): string | undefined {
  // `lookup` would take a whole name, such as "html", for an extension.
  return (name?.includes('.') && lookup(name)) || undefined
}

function attachment(name: string | undefined): string {
  if (!name) return 'attachment'
  // Half a surrogate pair cannot be percent-encoded, and clients disagree on bytes beyond ASCII.
  const whole = Buffer.from(name).toString()
  return contentDisposition(whole, { fallback: whole.replace(/[^\x20-\x7e]/gu, '_') })
}
