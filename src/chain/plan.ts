import { createChecker, type Checker } from '../output/match-declaration.js'
import type { ReplyDeclaration } from '../step/declarations.js'
import { reached, type StepDefinition } from '../step/definition.js'

/**
 * One instruction of a chain. A step that uses others gets a scope: a context of its own, which
 * keeps their fields from the route. Scope 0 is the route's.
 */
export interface Link {
  /** `enter` opens a scope; `recall` adds the result of a step that has already run. */
  readonly action: 'enter' | 'call' | 'recall'
  readonly step: StepDefinition
  /** The scope that the step reads, and the one that gets its fields. */
  readonly scope: number
  readonly target: number
  /** The field that its result fills; without one, the result holds the fields. */
  readonly field: string | undefined
  /** Where its result is kept, if a later link recalls it. */
  slot: number | undefined
  /** Whether the next link reads input too, so that their issues go in one reply. */
  joined: boolean
  readonly check: Checker
}

/** A route's steps, flattened in the order they run, and its handler. */
export interface Plan {
  readonly links: readonly Link[]
  readonly handler: (context: never) => unknown
  readonly check: Checker
}

export interface Chain {
  readonly steps: readonly StepDefinition[]
  readonly replies: readonly ReplyDeclaration[]
  readonly handler: (context: never) => unknown
}

export function createPlan(
  { steps, replies, handler }: Chain,
  overrides: ReadonlyMap<StepDefinition, StepDefinition> = new Map(),
): Plan {
  const links: Link[] = []
  const called = new Map<StepDefinition, Link>()
  // A step that declares nothing must not become a way round the route's own schemas.
  const undeclared = createChecker(
    replies.filter(({ status, kind }) => status < 400 || kind === 'json'),
    true,
  )
  let scopes = 0

  function add(given: StepDefinition, target: number, name: string | undefined, seen: Seen): void {
    // A stand-in may use the step that it replaces.
    const step = seen.includes(given) ? given : (overrides.get(given) ?? given)
    const within = step === given ? seen : [...seen, given]
    if (step.kind === 'service') return add(step.uses[0]!, target, step.field, within)

    const check = step.replies.length > 0 ? createChecker(step.replies, step.lenient) : undeclared
    const link = { step, target, field: name ?? step.field, slot: undefined, joined: false, check }
    const first = called.get(step)
    if (first) {
      first.slot ??= links.indexOf(first)
      links.push({ ...link, action: 'recall', scope: target, slot: first.slot })
      return
    }
    const scope = step.uses.length > 0 ? ++scopes : target
    if (scope !== target) links.push({ ...link, action: 'enter', scope })
    for (const used of step.uses) add(used, scope, undefined, within)
    links.push({ ...link, action: 'call', scope })
    called.set(step, links.at(-1)!)
  }

  for (const step of steps) add(step, 0, undefined, [])
  links.forEach((link, index) => {
    link.joined = link.step.kind === 'input' && links[index + 1]?.step.kind === 'input'
  })
  return { links, handler, check: createChecker(replies) }
}

type Seen = readonly StepDefinition[]

/** What replaces `step` when `.override` is given `standIn`. */
export function standInFor(step: StepDefinition, standIn: StepDefinition): StepDefinition {
  const gives = (kind: string): boolean => kind === 'provide' || kind === 'service'
  if (standIn.kind === 'provide' && !gives(step.kind)) {
    throw new TypeError('A provider can only stand in for a service or another provider.')
  }
  const isBare = standIn.uses.length === 0 && standIn.replies.length === 0
  // A bare function answers for all that it replaces, so its replies are checked as theirs were.
  const replies = reached([step]).flatMap((replaced) => replaced.replies)
  const checked =
    isBare && standIn.kind !== 'input' ? { ...standIn, replies, lenient: true } : standIn
  return step.kind === 'service' && checked.kind === 'provide'
    ? { ...step, uses: [checked] }
    : checked
}
