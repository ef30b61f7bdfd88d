import { eventsOf } from './read-events.js'

/** A reply's body in the form that was asked for, or else in the one that suits its type. */
export async function readBody(response: Response, form?: string): Promise<unknown> {
  const { body } = response
  if (form === 'stream') return body ?? new Blob([]).stream()
  if (form === 'bytes') return new Uint8Array(await response.arrayBuffer())
  if (!body) return undefined

  const type = response.headers.get('content-type') ?? ''
  if (/^text\/event-stream/i.test(type)) return eventsOf(body)
  const isJson = form === 'json' || /^(application\/|[^;]*\+)json\s*(;|$)/i.test(type)
  const blob = await response.blob()
  if (!isJson && !/^text\//i.test(type)) return type || blob.size ? blob : undefined
  try {
    const text = new TextDecoder(/charset="?([\w-]+)/i.exec(type)?.[1]).decode(
      await blob.arrayBuffer(),
    )
    return isJson ? JSON.parse(text) : text
  } catch {
    // A proxy's error page may be wrong about its type, and its status still matters.
    return blob.text()
  }
}
