import type { Context } from './context/context.js'
import type { InputDeclaration, ReplyDeclaration, SecurityDeclaration } from './declarations.js'

// Registered, so that a step from a package with its own copy of yupera is still a step.
export const DEFINITION = Symbol.for('yupera.step')

type Next = (fields?: object) => Promise<unknown>

/** What a step is at run time. Its identity is what "runs at most once" refers to. */
export interface StepDefinition {
  /**
   * `run` gives fields; `provide` gives a value; `input` gives a value or a `Refusal`;
   * `wrap` runs around the rest of the chain; `service` names the value of its one `uses`;
   * `anyOf` tries its `uses` in order.
   */
  readonly kind: 'run' | 'wrap' | 'provide' | 'input' | 'service' | 'anyOf'
  /** The context field that an `input` or a `service` fills. */
  readonly field?: string
  readonly call: (context: Context, next: Next) => unknown
  readonly uses: readonly StepDefinition[]
  readonly inputs: readonly InputDeclaration[]
  readonly replies: readonly ReplyDeclaration[]
  readonly security: readonly SecurityDeclaration[]
  /** Whether it may answer with statuses that `replies` lacks, as a stand-in may. */
  readonly lenient?: boolean
  /** Whether it runs wherever it is reached, and not once a request. */
  readonly runsEachTime?: boolean
  /** The `WWW-Authenticate` of each 401 that its route sends without one. */
  readonly challenge?: string
}

const BLANK = { call: () => undefined, uses: [], inputs: [], replies: [], security: [] }

export function define(
  parts: Pick<StepDefinition, 'kind'> & Partial<StepDefinition>,
): StepDefinition {
  const definition = { ...BLANK, ...parts }
  if (typeof definition.call !== 'function') {
    throw new TypeError(`.${parts.kind}() takes a function.`)
  }
  return definition
}

/** Makes the public value of a step. The caller's return type says what it needs and adds. */
export function defineStep(parts: Parameters<typeof define>[0]): never {
  return Object.freeze({ [DEFINITION]: define(parts) }) as never
}

const inline = { run: new WeakMap(), provide: new WeakMap() }

/** The definition of a step, or of a bare function taken as a step of the given kind. */
export function findDefinition(
  value: unknown,
  kind: 'run' | 'provide',
): StepDefinition | undefined {
  if (typeof value === 'function') {
    const known: WeakMap<object, StepDefinition> = inline[kind]
    if (!known.has(value)) known.set(value, define({ kind, call: value as never }))
    return known.get(value)
  }
  return (value as { [DEFINITION]?: StepDefinition } | undefined)?.[DEFINITION]
}

export function definitionOf(value: unknown, kind: 'run' | 'provide'): StepDefinition {
  const definition = findDefinition(value, kind)
  if (definition) return definition
  throw new TypeError(
    'Expected a step or a function. A step builder ends in .run(), .wrap() or .provide().',
  )
}

/** The definition of what was passed to `.use`. */
export function usable(value: unknown): StepDefinition {
  if (typeof value === 'function' && value.length > 1) {
    throw new TypeError('A step takes one argument. Wrap Express middleware in fromExpress().')
  }
  const definition = definitionOf(value, 'run')
  if (definition.kind === 'provide') {
    throw new TypeError("A provider has no name: list it in services(), then use service('name').")
  }
  return definition
}

/** Every step that `steps` reach, once each, in the order they run. */
export function reached(steps: readonly StepDefinition[]): StepDefinition[] {
  return [...new Set(steps.flatMap((step) => [...reached(step.uses), step]))]
}

/** The `WWW-Authenticate` challenges of the steps that `steps` reach. */
export function challengesOf(steps: readonly StepDefinition[]): string[] {
  return [...new Set(reached(steps).flatMap((step) => step.challenge ?? []))]
}
