import type { Exchange } from '../exchange/exchange.js'
import { encodeUndeclared } from '../output/encode.js'
import { isThenable, type MaybePromise } from '../primitives/maybe-promise.js'
import type { CheckedReply } from '../reply/checked-reply.js'
import { HttpError } from '../reply/http-error.js'
import { boundedIssues, INVALID_INPUT, type ProblemIssue } from '../reply/problem.js'
import { stageOf, type ReplyValue } from '../reply/reply-value.js'
import { statusReply } from '../reply/status-builders.js'
import { Refusal } from '../schema/contract.js'
import { addFields, setField } from '../step/add-fields.js'
import type { Context } from '../step/context/context.js'
import type { StepDefinition } from '../step/definition.js'
import { Attempts, thrownUnauthorized } from './attempts.js'
import { expectLateAnswer, handlerReply, hostAnswer } from './answer-through-host.js'
import { throwIfFailure } from './returned-failure.js'
import type { Link, Plan } from './plan.js'
import { runWrap } from './wrap.js'

type Outcome = MaybePromise<CheckedReply>

/** The promise of the link at `index`, or of the handler if that is past the last link. */
class Pending {
  constructor(
    readonly index: number,
    readonly promise: PromiseLike<unknown>,
  ) {}
}

/** One request's way through a plan. It makes no promise until a step does. */
export class Run {
  readonly #scopes: Context[]
  /** What the steps gave that are reached more than once. */
  #results: Map<StepDefinition, unknown> | undefined
  #attempts: Attempts | undefined
  /** The faults that neighbouring input steps have found so far, and their status if it is fixed. */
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
    const reached = this.#advance(start)
    return reached instanceof Pending ? this.#resume(reached) : reached
  }

  /** The same, but only as far as the first promise. */
  #advance(start: number): Outcome | Pending {
    const { links } = this.plan
    for (let index = start; index < links.length; index++) {
      const link = links[index]!
      if (link.action === 'skip') return this.#advance(link.next)
      if (link.action === 'refuse') return this.#end(link, this.#attempts!.refusal(link.step))
      if (link.action === 'enter') {
        const outer = this.#scopes[link.target]
        this.#scopes[link.scope] = Object.assign(this.exchange.createContext(), outer)
        continue
      }
      const hasRun = link.repeated && this.#results?.has(link.step)
      if (!hasRun && link.step.kind === 'wrap') return this.#wrap(link, index)

      const result = hasRun ? this.#results!.get(link.step) : this.#call(link)
      if (isThenable(result)) return new Pending(index, result)
      const outcome = this.#take(link, result)
      if (outcome) return outcome
    }

    const result = this.plan.handler(this.#scopes[0] as never)
    return isThenable(result) ? new Pending(links.length, result) : this.#finish(result)
  }

  // One loop awaits every step: a promise for each, nested in the last, costs a tenth of a request.
  async #resume({ index, promise }: Pending): Promise<CheckedReply> {
    for (let link; (link = this.plan.links[index]);) {
      let result: unknown
      try {
        result = await promise
      } catch (error) {
        result = this.#recover(link, error)
      }
      const reached = this.#take(link, result) ?? this.#advance(index + 1)
      if (!(reached instanceof Pending)) return reached
      ;({ index, promise } = reached)
    }
    return this.#finish(await promise)
  }

  #call(link: Link): unknown {
    try {
      const call = link.step.call as (context: Context) => unknown
      const isInput = link.step.kind === 'input'
      return call(isInput ? this.#forSchemas(link.scope) : this.#scopes[link.scope]!)
    } catch (error) {
      return this.#recover(link, error)
    }
  }

  /** A scope over the fields of the routers' steps, as a schema may depend on who is asking. */
  #forSchemas(scope: number): Context {
    const [own, routers] = [this.#scopes[scope]!, this.#scopes[this.plan.routerScope ?? scope]]
    return routers === own ? own : Object.assign(this.exchange.createContext(), routers, own)
  }

  /** Turns into a result the kinds of throw that do not end a chain at once. */
  #recover({ step, joined, alternative }: Link, error: unknown): unknown {
    if (alternative && thrownUnauthorized(error)) return thrownUnauthorized(error)
    // A schema may read a neighbour's field from the context, and throw as that input was refused.
    if (step.kind === 'input' && this.#issues && !(error instanceof HttpError))
      return new Refusal([])
    // Input that cannot be read joins the faults of its neighbours, and makes their status 400.
    const faults = error instanceof HttpError && error.status === 400 && error.problem.errors
    if (!faults || step.kind !== 'input' || !(joined || this.#issues)) throw error
    this.#status = 400
    return new Refusal(faults)
  }

  /** Adds a step's result to its context, or gives the outcome of the whole chain. */
  #take(link: Link, result: unknown): Outcome | undefined {
    const { exchange } = this
    exchange.throwIfTimedOut(result)
    if (link.step.kind !== 'input') {
      try {
        throwIfFailure(result, link.field === undefined ? 'step' : 'provider')
      } catch (error) {
        result = this.#recover(link, error)
      }
    }
    if (link.repeated) (this.#results ??= new Map()).set(link.step, result)
    // An input step gives a reply if its schema has thrown a 401 inside `anyOf`.
    if (link.step.kind === 'input' && !stageOf(result)) return this.#takeInput(link, result)

    const answer = hostAnswer(exchange, result, this.#scopes[0]!)
    if (answer) return answer
    if (stageOf(result)) return this.#end(link, result as ReplyValue)
    // `({ res }) => res.set(...)` gives the response back, and means to add nothing.
    if (result === exchange.response && !link.field) expectLateAnswer(exchange)
    else this.#add(link, result)
    return undefined
  }

  #takeInput(link: Link, result: unknown): Outcome | undefined {
    const part = link.step.inputs[0]!.in
    if (result instanceof Refusal) {
      const issues = (this.#issues ??= [])
      for (const { pointer, code, detail } of result.issues)
        issues.push({ in: part, pointer, code, detail })
    } else {
      this.#add(link, result)
    }
    if (!this.#issues || link.joined) return undefined

    const options = { problem: { errors: boundedIssues(this.#issues) } }
    // An alternative whose key is missing or malformed has no credentials, which is a 401.
    if (link.alternative && this.#issues.every((one) => one.in !== 'body' && one.in !== 'path')) {
      return this.#end(link, statusReply(401, undefined, options))
    }
    const { invalidStatus, forward } = this.exchange.settings
    const status = this.#status ?? invalidStatus
    if (forward) throw new HttpError(status, INVALID_INPUT, options)
    return encodeUndeclared(statusReply(status, INVALID_INPUT, options), this.#scopes[0]!)
  }

  #add({ target, field }: Link, result: unknown): void {
    if (field === undefined) addFields(this.#scopes[target]!, result)
    else setField(this.#scopes[target]!, field, result)
  }

  /** Ends the chain with a step's reply, unless that is a 401 and `anyOf` has more to try. */
  #end({ alternative, check, scope }: Link, reply: ReplyValue): Outcome {
    if (!alternative || reply.status !== 401) return check(reply, this.#forSchemas(scope))
    this.#issues = this.#status = undefined
    ;(this.#attempts ??= new Attempts(this.exchange.response)).add(alternative, reply)
    return this.from(alternative.next)
  }

  async #wrap(link: Link, index: number): Promise<CheckedReply> {
    let hasGoneOn = false
    const result = await runWrap(link.step, this.#scopes[link.scope]!, (fields) => {
      hasGoneOn = true
      return this.#take(link, fields) ?? this.from(index + 1)
    }).catch((error: unknown) => {
      if (hasGoneOn) throw error
      return this.#recover(link, error)
    })
    this.exchange.throwIfTimedOut(result)
    const answer = hostAnswer(this.exchange, result, this.#scopes[0]!)
    if (answer) return answer
    if (!stageOf(result)) throw new TypeError('A wrapping step must call next() or return a reply.')
    // Once the rest of the chain has run, no other alternative may run it again.
    return hasGoneOn ? link.check(result, this.#forSchemas(link.scope)) : this.#take(link, result)!
  }

  #finish(result: unknown): Outcome {
    this.exchange.throwIfTimedOut(result)
    throwIfFailure(result, 'handler')
    return handlerReply(this.exchange, result, this.#forSchemas(0), this.plan)
  }
}
