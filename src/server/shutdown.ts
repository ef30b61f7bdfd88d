import type { Server } from 'node:http'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import type { ShutdownSettings } from './server-settings.js'
import type { Traffic } from './traffic.js'

const POLL_MS = 5
// The longest search for a moment at which no connection waits to be accepted.
const BACKLOG_MS = 1000
// A turn this short has left next to no time for another connection to arrive.
const QUIET_TURN_MS = 0.5
// For a connection that was just accepted to send its request.
const FIRST_REQUEST_MS = 500
// For aborted requests to run their cleanups.
const CLEANUP_MS = 1000
// The least that `beforeExit` gets, however little is left of the time-out.
const BEFORE_EXIT_MS = 5000

/** Stops a server within a bounded time. It never rejects, and gives what went wrong. */
export async function shutDown(
  server: Server,
  traffic: Traffic,
  { delay, timeout, beforeExit }: ShutdownSettings,
): Promise<unknown[]> {
  const failures: unknown[] = []
  traffic.stopReuse()
  if (delay > 0) await sleep(delay)
  await stopListening(server, traffic)
  const deadline = performance.now() + timeout
  traffic.endStreams()

  const drained = await drain(traffic, timeout)
  const { routes } = traffic
  traffic.closeAll()
  if (!drained) {
    const aborted = `Requests still ran after ${timeout} ms of shutdown, and were aborted.`
    failures.push(
      new Error(routes.length > 0 ? `${aborted} Routes: ${routes.join(', ')}.` : aborted),
    )
    await until(() => !traffic.busy, CLEANUP_MS)
  }

  const limit = Math.max(Math.round(deadline - performance.now()), BEFORE_EXIT_MS)
  await runWithin(beforeExit, limit).catch((error: unknown) => failures.push(error))
  return failures
}

async function stopListening(server: Server, traffic: Traffic): Promise<void> {
  // Closing resets the connections that the kernel still holds, and Node takes one each turn.
  const deadline = performance.now() + BACKLOG_MS
  await nextTurn()
  for (let quiet = false; !quiet && performance.now() < deadline;) {
    const [seen, began] = [traffic.accepted, performance.now()]
    await nextTurn()
    quiet = seen === traffic.accepted && performance.now() - began < QUIET_TURN_MS
  }
  // close() calls this, and Node's own would cut a reply that is ended but not yet sent.
  server.closeIdleConnections = () => traffic.closeIdle({ spareNew: true })
  if (server.listening) server.close()
}

async function drain(traffic: Traffic, timeout: number): Promise<boolean> {
  const graceEnds = performance.now() + Math.min(FIRST_REQUEST_MS, timeout / 2)
  return until(() => {
    const spareNew = performance.now() < graceEnds
    traffic.closeIdle({ spareNew })
    return !traffic.busy && !(spareNew && traffic.handshaking)
  }, timeout)
}

async function until(isDone: () => boolean, limit: number): Promise<boolean> {
  const deadline = performance.now() + limit
  while (!isDone()) {
    const late = performance.now() >= deadline
    await sleep(POLL_MS)
    if (late) return isDone()
  }
  return true
}

async function runWithin(beforeExit: () => unknown, limit: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`beforeExit did not end in ${limit} ms.`)), limit)
      Promise.resolve(beforeExit()).then(resolve, reject)
    })
  } finally {
    clearTimeout(timer)
  }
}
