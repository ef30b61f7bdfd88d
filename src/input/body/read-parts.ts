// Splits a multipart body by RFC 2046. Busboy skips a part that it cannot read and replaces bytes
// that it cannot decode, and the splitter beneath it misreads padding and parts with no content.
import { malformed } from './body-errors.js'

/** A part's headers, by their names in lower case. Each character of a value is one byte. */
export type PartHeaders = ReadonlyMap<string, string>

/** Takes the bytes of one part. */
export interface PartSink {
  write(chunk: Buffer): void | Promise<void>
  end(): void | Promise<void>
}

/** What comes next. The text before the first boundary is content that belongs to no part. */
type State = 'content' | 'headers' | 'closed'

const MAX_HEADER_SIZE = 8 * 1024
const CRLF = Buffer.from('\r\n')
const BLANK_LINE = Buffer.from('\r\n\r\n')
const ADVICE = 'It must match the one in the Content-Type, and lines must end in CRLF.'

/** Hands over the parts of a body, one after another. */
export async function readParts(
  body: AsyncIterable<Buffer>,
  boundary: string,
  open: (headers: PartHeaders) => PartSink,
): Promise<void> {
  const delimiter = Buffer.from(`\r\n--${boundary}`)
  let state: State = 'content'
  let isEmpty = true
  let sink: PartSink | undefined
  // The first boundary needs no line break before it.
  let unread: Buffer = CRLF
  // In a part with no content, the line break that ends the headers also begins the delimiter. So
  // it is searched with the content, and skipped only when that is written.
  let skip = 0

  // Each of these two gives the state that follows, or `undefined` to wait for more bytes.
  async function readContent(): Promise<'headers' | undefined> {
    const found = unread.indexOf(delimiter)
    const end = found >= 0 ? found : startOfPartial(unread, delimiter)
    if (end > skip) await sink?.write(unread.subarray(skip, end))
    skip = Math.max(skip - end, 0)
    unread = unread.subarray(found >= 0 ? end + delimiter.length : end)
    if (found < 0) return undefined
    await sink?.end()
    return 'headers'
  }

  function readHeaders(): 'content' | 'closed' | undefined {
    if (unread.toString('latin1', 0, 2) === '--') return 'closed'
    const end = unread.indexOf(BLANK_LINE)
    if ((end >= 0 ? end : unread.length - BLANK_LINE.length) > MAX_HEADER_SIZE) {
      const detail = `A part's headers are larger than the limit of ${MAX_HEADER_SIZE} bytes.`
      throw malformed('syntax', detail)
    }
    if (end < 0) return undefined
    sink = open(parseHeaders(unread.subarray(0, end), delimiter))
    unread = unread.subarray(end + CRLF.length)
    skip = CRLF.length
    return 'content'
  }

  for await (const chunk of body) {
    if (state === 'closed') continue
    unread = unread.length > 0 ? Buffer.concat([unread, chunk]) : chunk
    isEmpty = false
    while (state !== 'closed') {
      const next: State | undefined = state === 'content' ? await readContent() : readHeaders()
      if (!next) break
      state = next
    }
  }
  if (isEmpty || state === 'closed') return
  throw malformed('syntax', `The form ends before its closing boundary. ${ADVICE}`)
}

/** Where the last bytes may be the start of a delimiter, whose only CR is its first byte. */
function startOfPartial(bytes: Buffer, delimiter: Buffer): number {
  const tail = bytes.subarray(-delimiter.length)
  const length = tail.length - tail.lastIndexOf(delimiter[0]!)
  const isPartial = tail.subarray(-length).equals(delimiter.subarray(0, length))
  return isPartial && length <= tail.length ? bytes.length - length : bytes.length
}

/** Reads from the end of a boundary to the blank line. */
function parseHeaders(bytes: Buffer, delimiter: Buffer): PartHeaders {
  const [padding = '', ...lines] = bytes.toString('latin1').split(/\r\n(?![ \t])/)
  if (/[^ \t]/.test(padding)) {
    throw malformed('syntax', `A boundary of the form has more text after it. ${ADVICE}`)
  }
  if (bytes.includes(delimiter)) throw malformed('syntax', "A part's headers have no end.")
  const headers = new Map<string, string>()
  for (const line of lines) {
    const colon = line.indexOf(':')
    const name = colon > 0 && line.slice(0, colon).toLowerCase()
    if (name && !headers.has(name)) headers.set(name, line.slice(colon + 1).replaceAll('\r\n', ''))
  }
  return headers
}
