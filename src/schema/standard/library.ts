import type { Check } from './compile/compile-check.js'
import type { Outline } from './outline.js'
import type { Shape } from './shape.js'

export type View = 'input' | 'output'

export interface StandardIssue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
  /** Not in the standard, but most libraries have it. */
  readonly code?: unknown
}

export interface Result {
  readonly value?: unknown
  readonly issues?: readonly StandardIssue[] | undefined
}

/** The run-time side of Standard Schema and Standard JSON Schema. */
export interface Standard {
  readonly '~standard': {
    readonly vendor: string
    validate(value: unknown): Result | Promise<Result>
    readonly jsonSchema?: Record<
      View,
      (options: { target: string; libraryOptions?: object }) => object
    >
  }
}

/** One schema, with the ways of its library evened out. */
export interface Adapter {
  readonly shape: Shape
  /** The shape of what transforms give, if the library leaves undeclared keys in that too. */
  readonly transformed?: Shape | undefined
  /** Whether the library drops undeclared keys by itself. */
  readonly strips: boolean
  /** Whether a value may cost the library more than in compiled code, as a user's function does. */
  isCostly(): boolean
  /** `large`: the value could have so many faults that listing them all would be slow. */
  validate(value: unknown, large: boolean): Result | Promise<Result>
  /** Whether a `~standard.validate` is the library's own, so that this adapter may work past it. */
  isStock?(validate: Standard['~standard']['validate']): boolean
  /** Wraps one that is not. It is likely to call the library's, with the flaws that we work round. */
  guardReplaced?(replaced: Adapter['validate']): Adapter['validate']
  /** None for a schema with a user's check in it, as an invalid reply is then checked twice. */
  outline?(): Outline | undefined
  /** Makes a `validate` for input that is not large, out of the code generated from its outline. */
  validatorBy?(check: Check): ((value: unknown) => Result) | undefined
  /** Rewrites an issue: an exact path, a code, and a message without the value. */
  issuesOf?(issue: StandardIssue): readonly StandardIssue[]
  jsonSchema(view: View): object | undefined
}

/** The library's own JSON Schema, or `undefined` if it has none for this schema. */
export function askJsonSchema(
  schema: Standard,
  view: View,
  libraryOptions?: object,
  target = 'draft-2020-12',
): object | undefined {
  const options = { target, ...(libraryOptions && { libraryOptions }) }
  try {
    return schema['~standard'].jsonSchema?.[view](options)
  } catch {
    // Throwing is how the standard has a library say that it cannot.
    return undefined
  }
}

// A schema that a function makes anew for each level of a tree has no end.
const MAX_NODES = 5000

/** Whether `root` or a node within it passes the test. With too many nodes to tell, it may. */
export function someNode<Node>(
  root: Node,
  childrenOf: (node: Node) => Iterable<Node>,
  test: (node: Node) => boolean,
): boolean {
  const nodes = new Set([root])
  for (const node of nodes) {
    if (nodes.size > MAX_NODES || test(node)) return true
    for (const child of childrenOf(node)) nodes.add(child)
  }
  return false
}
