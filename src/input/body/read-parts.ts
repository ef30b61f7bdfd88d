import { Dicer } from '@fastify/busboy'
import type { Readable } from 'node:stream'
import { malformed } from './body-errors.js'

/** A part's headers, by their names in lower case. Each character of a value is one byte. */
export type PartHeaders = Readonly<Record<string, readonly string[] | undefined>>

/** Takes the bytes of one part. */
export interface PartSink {
  write(chunk: Buffer): void | Promise<void>
  end(): void | Promise<void>
}

interface Part {
  readonly stream: Readable
  headers?: PartHeaders
  sink?: PartSink
}

// So that limits are checked often, even in a body that comes as one chunk.
const SLICE = 64 * 1024

// The splitter cuts headers at 80 KiB or 2,000 lines without a word. This is below both.
const MAX_HEADER_SIZE = 8 * 1024

const ignore = (): void => undefined

/**
 * Splits a multipart body, and hands over its parts one after another.
 *
 * Busboy itself skips a part that it cannot read and replaces bytes that it cannot decode, so this
 * uses the splitter beneath it. That never has to wait, which keeps all of its work, and so all
 * that it throws, inside `write`.
 */
export async function readParts(
  body: AsyncIterable<Buffer>,
  boundary: string,
  open: (headers: PartHeaders) => PartSink,
): Promise<void> {
  const parts: Part[] = []
  const dicer = new Dicer({ boundary, partHwm: 16 * SLICE } as Dicer.Config)
  const closed = new Promise<boolean>((resolve) => {
    dicer.on('finish', () => resolve(true)).on('error', () => resolve(false))
  })
  const add = (part: Part): void => {
    parts.push(part)
    part.stream.on('header', (headers: PartHeaders) => (part.headers = headers)).on('error', ignore)
  }
  dicer.on('part', (stream) => add({ stream }))
  dicer.on('preamble', (stream) =>
    add({ stream, headers: {}, sink: { write: ignore, end: ignore } }),
  )

  async function pass(part: Part, isWhole: boolean): Promise<void> {
    if (!part.headers && isWhole) throw malformed('syntax', 'A part of the form has no headers.')
    if (!part.headers) return
    part.sink ??= open(withinSize(part.headers))
    for (let chunk; (chunk = part.stream.read() as Buffer | null);) await part.sink.write(chunk)
    if (isWhole) await part.sink.end()
  }

  let isEmpty = true
  for await (const chunk of body) {
    isEmpty = false
    for (let start = 0; start < chunk.length; start += SLICE) {
      try {
        dicer.write(chunk.subarray(start, start + SLICE))
      } catch {
        throw malformed('syntax', 'The form goes on after its closing boundary.')
      }
      while (parts.length > 1) await pass(parts.shift()!, true)
      if (parts[0]) await pass(parts[0], false)
    }
  }
  if (isEmpty) return
  dicer.end()
  if (!(await closed)) {
    const advice = 'It must match the one in the Content-Type, and lines must end in CRLF.'
    throw malformed('syntax', `The form ends before its closing boundary. ${advice}`)
  }
  if (parts[0]) await pass(parts[0], true)
}

function withinSize(headers: PartHeaders): PartHeaders {
  let size = 0
  for (const [name, values = []] of Object.entries(headers)) {
    for (const value of values) size += `${name}: ${value}\r\n`.length
  }
  if (size <= MAX_HEADER_SIZE) return headers
  const detail = `A part's headers are larger than the limit of ${MAX_HEADER_SIZE} bytes.`
  throw malformed('syntax', detail)
}
