import type { EventStream } from '../route/wire-types.js'

// eventsource-parser alone is 1.4 KB gzipped, nearly half of what the whole client may weigh. This
// reads what a route writes: lines that end in LF (or CRLF, after a proxy), and JSON as data.
/** Reads `text/event-stream`. */
export function eventsOf(stream: ReadableStream<Uint8Array>): EventStream<unknown> {
  const reader = stream.getReader()
  // A stream that has failed is closed already.
  const close = (): Promise<void> => reader.cancel().catch(() => {})

  async function* messages(): AsyncGenerator<{
    event: string
    id: string | undefined
    data: unknown
  }> {
    const decoder = new TextDecoder()
    let [rest, event, data] = ['', '', '']
    let id: string | undefined
    try {
      for (let chunk; !(chunk = await reader.read()).done;) {
        const lines = decoder.decode(chunk.value, { stream: true }).split('\n')
        lines[0] = rest + lines[0]
        rest = lines.pop()!
        for (const line of lines) {
          const [whole, field, value] = /^([^:\r]*):? ?([^\r]*)/.exec(line)!
          if (field === 'data') data += value
          if (field === 'event') event = value!
          if (field === 'id') id = value
          if (whole) continue
          if (data) yield { event: event || 'message', id, data: JSON.parse(data) }
          event = data = ''
        }
      }
    } finally {
      await close()
    }
  }

  return {
    messages,
    close,
    async *[Symbol.asyncIterator]() {
      for await (const { data } of messages()) yield data
    },
  }
}
