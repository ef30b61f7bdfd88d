import type { EventStream } from '../route/wire-types.js'

/** Reads `text/event-stream`, in which each event's data is JSON. */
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
    let [rest, event, data, endedInReturn] = ['', '', [] as string[], false]
    let id: string | undefined
    try {
      for (let chunk; !(chunk = await reader.read()).done;) {
        const text = decoder.decode(chunk.value, { stream: true })
        const lines = text.slice(+(endedInReturn && text[0] === '\n')).split(/\r\n?|\n/)
        endedInReturn = text.endsWith('\r')
        lines[0] = rest + lines[0]
        rest = lines.pop()!
        for (const line of lines) {
          const [, field, value] = /^([^:]*):? ?(.*)/s.exec(line)!
          if (field === 'data') data.push(value!)
          if (field === 'event') event = value!
          if (field === 'id') id = value
          if (line) continue
          if (data.join(''))
            yield { event: event || 'message', id, data: JSON.parse(data.join('\n')) }
          event = ''
          data = []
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
