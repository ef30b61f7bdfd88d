import { CheckedReply } from '../reply/checked-reply.js'
import { HttpError } from '../reply/http-error.js'
import { INVALID_INPUT, type ProblemIssue } from '../reply/problem.js'
import { statusReply } from '../reply/status-builders.js'
import { stageOf } from '../reply/reply-value.js'
import { MAX_ISSUES, Refusal } from '../schema/contract.js'
import type { Context } from '../step/context/context.js'
import { encodeUndeclared } from '../output/encode.js'
import type { Exchange } from '../exchange/exchange.js'
import { addFields, setField } from '../step/add-fields.js'
import { isThenable, type MaybePromise } from '../primitives/maybe-promise.js'
import type { Link, Plan } from './plan.js'
import { runWrap } from './wrap.js'

type Outcome = MaybePromise<CheckedReply>

/** One request's way through a plan. It makes no promise until a step does. */
export class Run {
  readonly #scopes: Context[]
  #results: unknown[] | undefined
  #issues: ProblemIssue[] | undefined
  #status: number | undefined

  constructor(
    private readonly plan: Plan,
    private readonly exchange: Exchange,
    context: Context,
  ) {
    this.#scopes = [context]
  }

  /** Runs the links from `start` on, and then the handler. */
  from(start: number): Outcome {
    const { links } = this.plan
    for (let index = start; index < links.length; index++) {
      const link = links[index]!
      if (link.action === 'enter') {
        const outer = this.#scopes[link.target]
        this.#scopes[link.scope] = Object.assign(this.exchange.createContext(), outer)
        continue
      }
      if (link.action === 'call' && link.step.kind === 'wrap') return this.#wrap(link, index)

      const result = link.action === 'call' ? this.#call(link) : this.#results?.[link.slot!]
      if (isThenable(result)) {
        return Promise.resolve(result).then(
          (value) => this.#take(link, value) ?? this.from(index + 1),
          (error) => this.#take(link, this.#recover(link, error)) ?? this.from(index + 1),
        )
      }
      const outcome = this.#take(link, result)
      if (outcome) return outcome
    }

    const result = this.plan.handler(this.#scopes[0] as never)
    if (!isThenable(result)) return this.#finish(result)
    return Promise.resolve(result).then((value) => this.#finish(value))
  }

  #call(link: Link): unknown {
    try {
      const call = link.step.call as (context: Context) => unknown
      return call(this.#scopes[link.scope]!)
    } catch (error) {
      return this.#recover(link, error)
    }
  }

  /** Input that cannot be read joins the faults of its neighbours, and makes their status 400. */
  #recover({ step, joined }: Link, error: unknown): Refusal {
    const faults = error instanceof HttpError && error.status === 400 && error.problem.errors
    if (!faults || step.kind !== 'input' || !(joined || this.#issues)) throw error
    this.#status = 400
    return new Refusal(faults)
  }

  /** Adds a step's result to its context, or gives the reply that ends the chain. */
  #take(link: Link, result: unknown): Outcome | undefined {
    if (link.step.kind === 'input') return this.#takeInput(link, result)
    if (this.exchange.answered) return this.#answered(result)
    if (stageOf(result)) return link.check(result, this.#scopes[0]!)
    // `({ res }) => res.set(...)` gives the response back, and means to add nothing.
    this.#add(link, result === this.exchange.response && !link.field ? undefined : result)
    return undefined
  }

  #takeInput(link: Link, result: unknown): Outcome | undefined {
    if (result instanceof Refusal) {
      const place = link.step.inputs[0]!.in
      ;(this.#issues ??= []).push(...result.issues.map((issue) => ({ in: place, ...issue })))
    } else {
      this.#add(link, result)
    }
    if (!this.#issues || link.joined) return undefined

    const { invalidStatus, forward } = this.exchange.settings
    const status = this.#status ?? invalidStatus
    const options = { problem: { errors: this.#issues.slice(0, MAX_ISSUES) } }
    if (forward) throw new HttpError(status, INVALID_INPUT, options)
    return encodeUndeclared(statusReply(status, INVALID_INPUT, options), this.#scopes[0]!)
  }

  #add({ target, field, slot }: Link, result: unknown): void {
    if (slot !== undefined) (this.#results ??= [])[slot] = result
    if (field === undefined) addFields(this.#scopes[target]!, result)
    else setField(this.#scopes[target]!, field, result)
  }

  async #wrap(link: Link, index: number): Promise<CheckedReply> {
    const result = await runWrap(link.step, this.#scopes[link.scope]!, (fields) => {
      this.#add(link, fields)
      return this.from(index + 1)
    })
    if (this.exchange.answered) return this.#answered(result)
    if (stageOf(result)) return link.check(result, this.#scopes[0]!)
    throw new TypeError('A wrapping step must call next() or return a reply.')
  }

  #finish(result: unknown): Outcome {
    const { exchange } = this
    if (exchange.answered || result === exchange.response) return this.#answered(result)
    return this.plan.check(result, this.#scopes[0]!)
  }

  #answered(unsent: unknown): CheckedReply {
    if (stageOf(unsent) === 'unchecked') {
      ;(unsent as { body?: { discard?(): void } }).body?.discard?.()
    }
    return new CheckedReply(this.exchange.response.statusCode, 'answered', {}, undefined)
  }
}
