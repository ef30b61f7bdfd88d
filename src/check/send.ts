import type { RequestListener } from 'node:http'
import { eventsOf } from '../client/read-events.js'
import type { ServerState } from '../exchange/server-state.js'
import { memoryFetch } from '../testing/memory-fetch.js'
import { isJsonType, type WrittenRequest } from './write-request.js'

/** What came of one request. */
export interface Outcome {
  /** Absent if no head arrived. */
  readonly response?: { readonly status: number; readonly headers: Headers }
  /** The start of the body, or all of it if it is JSON. */
  readonly text: string
  /** Of an event stream: the data of its first events. */
  readonly events: readonly unknown[]
  /** Why the reply did not arrive whole. */
  readonly broken?: 'timeout' | 'closed'
  /** What the route threw or logged as an error. */
  readonly errors: readonly unknown[]
}

export interface Host {
  readonly listener: RequestListener
  readonly basePath: string
  readonly timeout: number
}

// A stream may have no end, so it is left after this many milliseconds, events or bytes.
const STREAM = { wait: 100, events: 10, bytes: 1_000_000 }

/** Sends a request through memory, and reads its reply. It never rejects. */
export async function send(request: WrittenRequest, host: Host): Promise<Outcome> {
  const outcome = { text: '', events: [] as unknown[], errors: [] as unknown[] }
  const controller = new AbortController()
  const { signal } = controller
  const started = performance.now()
  const timer = setTimeout(() => controller.abort(), host.timeout)
  let response: Response | undefined
  let broken: Outcome['broken']
  try {
    const fetch = memoryFetch(host.listener, '127.0.0.1', stateFor(outcome.errors))
    response = await fetch(`http://localhost${host.basePath}${request.url}`, { ...request, signal })
    // A handler that blocks the thread keeps the timer from firing.
    if (performance.now() - started > host.timeout) controller.abort()
    signal.throwIfAborted()
    if (isJsonType(response.headers.get('content-type') ?? '')) outcome.text = await response.text()
    else {
      clearTimeout(timer)
      await sample(response, outcome)
    }
  } catch {
    broken = signal.aborted ? 'timeout' : 'closed'
  } finally {
    clearTimeout(timer)
    controller.abort()
  }
  return { ...outcome, errors: [...new Set(outcome.errors)], response, broken }
}

/** Stands where `serve()` would, to hear of errors and to keep the log off the console. */
function stateFor(errors: unknown[]): ServerState {
  const quiet = (): void => {}
  const error = (message: string, { err }: { err?: unknown }): void =>
    void errors.push(err ?? message)
  return {
    logger: { debug: quiet, info: quiet, warn: quiet, error },
    onError: (thrown) => void errors.push(thrown),
    draining: new AbortController().signal,
    uninvited: new WeakSet(),
    track: quiet,
  }
}

async function sample(
  { body, headers }: Response,
  into: { text: string; events: unknown[] },
): Promise<void> {
  if (!body) return
  async function read(): Promise<void> {
    if (headers.get('content-type')?.startsWith('text/event-stream')) {
      for await (const data of eventsOf(body!)) if (into.events.push(data) >= STREAM.events) return
    } else {
      for await (const chunk of body!) {
        if ((into.text += Buffer.from(chunk).toString()).length >= STREAM.bytes) return
      }
    }
  }
  let timer: NodeJS.Timeout | undefined
  const waited = new Promise((resolve) => (timer = setTimeout(resolve, STREAM.wait)))
  // Events that the route wrote by itself need not be JSON.
  const reading = read().catch((error) => {
    if (!(error instanceof SyntaxError)) throw error
  })
  await Promise.race([reading, waited]).finally(() => clearTimeout(timer))
}
