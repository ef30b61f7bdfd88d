/** The part of a Zod 4 schema, or of a check, that Zod documents for the authors of libraries. */
export interface ZodNode {
  readonly _zod: {
    readonly def: Definition
    readonly constr: new (def: Definition) => ZodNode
    readonly optin?: string
    readonly values?: Set<unknown>
    run(payload: Payload, context: object): Payload | Promise<Payload>
    /** As `run`, without the schema's own checks. */
    parse(payload: Payload, context: object): Payload | Promise<Payload>
    check?: (payload: Payload) => unknown
  }
}

/** A value on its way through a schema, and the faults that were found in it so far. */
export interface Payload {
  readonly value: unknown
  readonly issues: unknown[]
}

/** The members of a definition that hold one schema, and those that hold several. */
// prettier-ignore
export const CHILD_KEYS = [
  'catchall', 'element', 'in', 'innerType', 'keyType', 'left', 'out', 'rest', 'right', 'valueType',
] as const
export const CHILDREN_KEYS = ['items', 'options'] as const

type Child = Exclude<(typeof CHILD_KEYS)[number], 'catchall' | 'rest'>

export interface Definition extends Readonly<Record<Child, ZodNode>> {
  readonly type: string
  /** The kind of check, if this defines one. */
  readonly check?: string
  /** Tells whether that check applies to a value. */
  readonly when?: unknown
  readonly format?: string
  readonly pattern?: RegExp
  readonly coerce?: boolean
  readonly mode?: string
  readonly transform?: unknown
  readonly checks?: readonly ZodNode[]
  readonly shape: Record<string, ZodNode>
  readonly catchall?: ZodNode
  readonly items: readonly ZodNode[]
  readonly rest?: ZodNode | null
  readonly options: readonly ZodNode[]
  getter(): ZodNode
}

export function childrenOf({ _zod: { def } }: ZodNode): ZodNode[] {
  if (def.type === 'lazy') return [def.getter()]
  const held = [...CHILD_KEYS, ...CHILDREN_KEYS].flatMap((key) => def[key] ?? [])
  return def.type === 'object' ? [...Object.values(def.shape), ...held] : held
}

// Listed, so that what a later Zod adds is taken to be asynchronous.
const SYNCHRONOUS_TYPES = new Set(
  `any array bigint boolean catch date default enum file intersection lazy literal map nan never
  nonoptional null nullable number object optional pipe prefault readonly record set string symbol
  template_literal tuple undefined union unknown void`.split(/\s+/),
)
const SYNCHRONOUS_CHECK =
  /^(?:(?:less|greater)_than|multiple_of|\w+_format|(?:min|max)_\w+|\w+_equals|mime_type|overwrite|describe|meta)$/

/** Whether a check calls a function of the user's, which may return a promise. */
export const isRefinement = (check: ZodNode): boolean =>
  !SYNCHRONOUS_CHECK.test(check._zod.def.check ?? '')

/** Whether a schema may give a promise, its children aside. */
export function mayAwait({ _zod: { def } }: ZodNode): boolean {
  return (
    !SYNCHRONOUS_TYPES.has(def.type) ||
    def.transform !== undefined ||
    (def.checks ?? []).some(isRefinement)
  )
}

const REPEATING_TYPES = new Set(['array', 'lazy', 'map', 'record', 'set'])
const MAX_SIMPLE_DEPTH = 8
const simple = new WeakMap<ZodNode, boolean>()

/** Whether a schema is synchronous, and checks only so many values however large its input is. */
export function isSimple(node: ZodNode, depth = 0): boolean {
  if (!simple.has(node)) {
    const { type, rest, catchall } = node._zod.def
    const repeats = REPEATING_TYPES.has(type) || rest || (catchall && mayHold(catchall))
    // For a schema that is reached again from within itself.
    simple.set(node, false)
    if (repeats || mayAwait(node) || depth > MAX_SIMPLE_DEPTH) return false
    simple.set(
      node,
      childrenOf(node).every((child) => isSimple(child, depth + 1)),
    )
  }
  return simple.get(node)!
}

const mayHold = (catchall: ZodNode): boolean => catchall._zod.def.type !== 'never'
