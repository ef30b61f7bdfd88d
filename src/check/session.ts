import { isDeepStrictEqual } from 'node:util'
import { isRecord } from '../schema/json-schema/types.js'
import type { Caller, Credentials, Supplied } from './credentials.js'
import { shrink } from './generate/shrink.js'
import { judge, parseJson, type Fault } from './judge.js'
import { send, type Host, type Outcome } from './send.js'
import type { ServedRoute } from './routes.js'
import type { Input, Target } from './targets.js'
import type { CheckOptions } from './types.js'
import { deliverable } from './write-request.js'

/** A request that was sent, and what came of it. */
export interface Call {
  readonly target: Target
  readonly input: Input
  readonly supplied: Supplied
  readonly outcome: Outcome
  /** The reply's JSON, if it has any. */
  readonly json: unknown
}

export interface Finding {
  readonly route: ServedRoute
  readonly fault: Fault
  readonly call: Call
  /** The write that the call read back. */
  readonly after: Call | undefined
}

interface Tally {
  readonly statuses: Record<number, number>
  requests: number
  note?: string
  /** The body of its first error. */
  refusal?: unknown
}

/** The requests that shrinking one failure may take, and what a time-out counts as. */
const SHRINKING = { requests: 200, timeout: 100 }

/** Sends the requests of one run, one at a time, and keeps what they show. */
export class Session {
  readonly findings = new Map<string, Finding>()
  readonly #tallies = new Map<ServedRoute, Tally>()
  /** Routes that have timed out. Each further request might cost as long. */
  readonly #stalled = new Set<ServedRoute>()
  /** Each route's last read, to tell a route that hangs from an API that does. */
  readonly #reads = new Map<ServedRoute, Call>()
  #sent = 0
  /** Whether the API as a whole has stopped answering, as when a pool has run dry. */
  stopped = false

  constructor(
    private readonly host: Host,
    private readonly credentials: Credentials,
    private readonly onProgress: CheckOptions['onProgress'],
  ) {}

  tallyOf(route: ServedRoute): Tally {
    if (!this.#tallies.has(route)) this.#tallies.set(route, { statuses: {}, requests: 0 })
    return this.#tallies.get(route)!
  }

  /** Sends a request and judges its reply. Gives undefined if it is not valid, or cannot be sent. */
  async call(
    target: Target,
    input: Input,
    caller: Caller = 'user',
    after?: Call,
  ): Promise<Call | undefined> {
    const { route } = target
    if (this.stopped || this.#stalled.has(route)) return undefined
    const call = await this.#send(target, input, caller)
    if (!call) return undefined
    if (caller === 'user') this.#count(call)
    if (call.outcome.broken === 'timeout') await this.#stall(route)
    const fault = judge(target, caller, call.outcome)
    if (fault && !this.#has(route, fault)) {
      this.record({ route, fault, call: await this.#smallest(call, caller, fault), after })
    }
    return call
  }

  record(finding: Finding): void {
    const { route, fault } = finding
    if (!this.#has(route, fault)) this.findings.set(`${route.name} ${fault.identity}`, finding)
  }

  #count(call: Call): void {
    const { route, method, security } = call.target
    const tally = this.tallyOf(route)
    tally.requests++
    if (call.outcome.broken) return
    const { status } = call.outcome.response!
    tally.statuses[status] = (tally.statuses[status] ?? 0) + 1
    if (status >= 400) tally.refusal ??= call.json
    if (status === 401 && security.length > 0) this.credentials.refused()
    if (method === 'GET') this.#reads.set(route, call)
  }

  #has(route: ServedRoute, fault: Fault): boolean {
    return this.findings.has(`${route.name} ${fault.identity}`)
  }

  async #send(target: Target, input: Input, caller: Caller): Promise<Call | undefined> {
    if (!target.validator.fits(target.schema, input)) return undefined
    const supplied = await this.credentials.for(target, caller)
    const request = await deliverable(target, input, supplied)
    if (!request) return undefined
    this.onProgress?.({ route: target.route.name, requests: this.#sent++ })
    const outcome = await send(request, this.host)
    const json = parseJson(outcome.text)
    this.#notice(json)
    return { target, input, supplied, outcome, json }
  }

  #notice(json: unknown): void {
    if (!isRecord(json) && !Array.isArray(json)) return
    for (const [name, value] of Object.entries(json)) {
      this.credentials.notice(name, value)
      this.#notice(value)
    }
  }

  async #stall(route: ServedRoute): Promise<void> {
    this.#stalled.add(route)
    this.tallyOf(route).note = 'left after a time-out'
    this.#reads.delete(route)
    // One read may need no database, and so prove nothing. The first to hang ends the search.
    for (const { target, input } of this.#reads.values()) {
      this.stopped ||= (await this.#send(target, input, 'user'))?.outcome.broken === 'timeout'
    }
  }

  async #smallest(call: Call, caller: Caller, fault: Fault): Promise<Call> {
    const { target } = call
    let budget = this.stopped ? 0 : SHRINKING.requests
    let smallest = call
    await shrink(call.input, async (input) => {
      if (isDeepStrictEqual(input, smallest.input)) return true
      // A search among ids would delete other things.
      const deletesOther =
        target.method === 'DELETE' && !isDeepStrictEqual((input as Input).path, call.input.path)
      if (budget <= 0 || deletesOther) return false
      const again = await this.#send(target, input as Input, caller)
      if (!again) return false
      budget -= again.outcome.broken === 'timeout' ? SHRINKING.timeout : 1
      if (judge(target, caller, again.outcome)?.identity !== fault.identity) return false
      smallest = again
      return true
    })
    return smallest
  }
}
