import { createChecker, type Checker } from '../output/match-declaration.js'
import type { ReplyDeclaration } from '../step/declarations.js'
import type { StepDefinition } from '../step/definition.js'

/** A route as it is run. */
export interface Chain {
  /** The steps of its routers, outermost first. They run first, and the handler sees none of their fields. */
  readonly routerSteps?: readonly StepDefinition[]
  readonly steps: readonly StepDefinition[]
  readonly replies: readonly ReplyDeclaration[]
  readonly handler: (context: never) => unknown
}

/** A route's steps, flattened in the order they run, and its handler. */
export interface Plan {
  readonly links: readonly Link[]
  /** The scope of its routers' steps, if they have any. */
  readonly routerScope: number | undefined
  readonly handler: Chain['handler']
  readonly replies: Chain['replies']
  readonly check: Checker
}

/**
 * One instruction of a plan. A step that uses others gets a scope: a context of its own, which
 * keeps their fields from the route. Scopes go by number, and 0 is the route's.
 */
export interface Link {
  /**
   * `enter` opens a scope, and `call` runs a step. The other two belong to `anyOf`: `skip` follows
   * an alternative that let the request through, and `refuse` follows the last one.
   */
  readonly action: 'enter' | 'call' | 'skip' | 'refuse'
  readonly step: StepDefinition
  /** The scope that the step reads, and the one that gets its fields. */
  readonly scope: number
  readonly target: number
  /** The field that its result fills; without one, the result holds the fields. */
  readonly field: string | undefined
  readonly check: Checker
  /** Whether another link calls the same step, so that its result must be kept. */
  repeated: boolean
  /** Whether the next link reads input too, so that their issues go in one reply. */
  joined: boolean
  /** For `skip`, the index of the link to go on at. */
  next: number
  /** Inside an alternative of `anyOf`, what a 401 leads to. */
  readonly alternative: Alternative | undefined
}

/** One of the steps of an `anyOf`, with all that it uses. */
export interface Alternative {
  readonly step: StepDefinition
  readonly anyOf: StepDefinition
  /** The index of the link after its own: the next alternative, or `refuse`. */
  next: number
}

type Overrides = ReadonlyMap<StepDefinition, StepDefinition>

/** Where in a plan a step is being added. */
interface Position {
  readonly target: number
  readonly field?: string | undefined
  readonly alternative?: Alternative
  /** The steps that have surely run by here. Those of an alternative may not have. */
  readonly done: Set<StepDefinition>
  /** The steps whose stand-ins are being added, as a stand-in may use the step that it replaces. */
  readonly replaced: readonly StepDefinition[]
}

export function createPlan(
  { routerSteps = [], steps, replies, handler }: Chain,
  overrides: Overrides = new Map(),
): Plan {
  const links: Link[] = []
  // A step that declares nothing must not become a way round the route's own schemas.
  const undeclared = createChecker(
    replies.filter(({ status, kind }) => status < 400 || kind === 'json'),
    true,
  )
  let scopes = 0

  function push(action: Link['action'], step: StepDefinition, at: Position, scope = 0): Link {
    const { target, alternative, field = step.field } = at
    const check = step.replies.length > 0 ? createChecker(step.replies, step.lenient) : undeclared
    const unset = { repeated: false, joined: false, next: 0 }
    links.push({ action, step, scope, target, field, check, alternative, ...unset })
    return links.at(-1)!
  }

  function add(given: StepDefinition, at: Position): void {
    const step = at.replaced.includes(given) ? given : (overrides.get(given) ?? given)
    if (step !== given) at = { ...at, replaced: [...at.replaced, given] }
    if (step.kind === 'service') return add(step.uses[0]!, { ...at, field: step.field })
    if (step.kind === 'anyOf') return addAlternatives(step, at)

    const uses = at.done.has(step) ? [] : step.uses
    const scope = uses.length > 0 ? addInScope(uses, at) : at.target
    push('call', step, at, scope)
    at.done.add(step)
  }

  function addInScope(used: readonly StepDefinition[], at: Position): number {
    const scope = ++scopes
    push('enter', used[0]!, at, scope)
    for (const step of used) add(step, { ...at, target: scope, field: undefined })
    return scope
  }

  function addAlternatives(anyOf: StepDefinition, at: Position): void {
    const skips = anyOf.uses.map((step) => {
      const alternative = { step, anyOf, next: 0 }
      add(step, { ...at, alternative, done: new Set(at.done) })
      const skip = push('skip', anyOf, at)
      alternative.next = links.length
      return skip
    })
    push('refuse', anyOf, at)
    for (const skip of skips) skip.next = links.length
  }

  const start = { target: 0, done: new Set<StepDefinition>(), replaced: [] }
  const routerScope = routerSteps.length > 0 ? addInScope(routerSteps, start) : undefined
  for (const step of steps) add(step, start)
  markNeighbours(links)
  return { links, routerScope, handler, replies, check: createChecker(replies) }
}

function markNeighbours(links: readonly Link[]): void {
  const calls = links.filter(({ action }) => action === 'call')
  for (const link of calls) {
    const next = links[links.indexOf(link) + 1]
    const isInput = (one?: Link): boolean => one?.action === 'call' && one.step.kind === 'input'
    link.joined = isInput(link) && isInput(next) && link.alternative === next!.alternative
    link.repeated =
      !link.step.runsEachTime && calls.some((other) => other !== link && other.step === link.step)
  }
}
