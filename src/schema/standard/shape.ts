// What a schema of another library takes, as far as converting text and dropping fields need to
// know. Whether a value is valid is always for the library to say.
import { onceEach } from '../../primitives/once-each.js'

/** The kinds of value that one schema takes. Worked out on first use, so it can contain itself. */
export interface Shape {
  variants(): readonly Variant[]
  /** Makes a default, for a library that applies none. */
  readonly fallback?: (() => unknown) | undefined
}

/** One kind of value. A union has one for each member, and `nullable` adds the literal `null`. */
export type Variant =
  | ScalarVariant
  | Container
  | { readonly kind: 'literal'; readonly value: unknown }
  /** Takes every value as it was sent. */
  | { readonly kind: 'any' }
  /** Takes values that have no shape here, such as a class's instances. Other variants come first. */
  | { readonly kind: 'opaque'; readonly test?: Test }

export type Container = ListVariant | ObjectVariant

/** Whether a value keeps a variant's rules, which tell the members of a union apart. */
export type Test = (value: unknown) => boolean

interface ScalarVariant {
  readonly kind: 'string' | 'datetime' | 'number' | 'bigint' | 'boolean' | 'date' | 'file'
  readonly test?: Test | undefined
  /** Of a string: whether the library makes one of any value. */
  readonly coerces?: boolean | undefined
}

export interface ListVariant {
  readonly kind: 'list'
  readonly leading: readonly Shape[]
  readonly rest: Shape
  /** Is given the finished copy. Only a library that drops no keys by itself needs it. */
  readonly test?: Test | undefined
}

export interface ObjectVariant {
  readonly kind: 'object'
  readonly fields: ReadonlyMap<string, Field>
  readonly patterns: readonly (readonly [matches: (key: string) => boolean, shape: Shape])[]
  /** What becomes of a key that is no field and matches no pattern. */
  readonly rest: Shape | 'drop' | 'reject'
  /** As a list's. */
  readonly test?: Test | undefined
}

export interface Field {
  readonly shape: Shape
  readonly required: boolean
}

export function lazyShape(find: () => readonly Variant[], fallback?: () => unknown): Shape {
  let found: readonly Variant[] | undefined
  let busy = false
  const variants = (): readonly Variant[] => {
    // A union that has itself as a member gains nothing from it.
    if (found || busy) return found ?? []
    busy = true
    try {
      return (found = find())
    } finally {
      busy = false
    }
  }
  return { variants, fallback }
}

/** Gives each of a library's nodes one shape, however often it is reached. */
export function shapesBy<Node extends object>(
  find: (node: Node) => readonly Variant[],
  fallbackOf?: (node: Node) => (() => unknown) | undefined,
): (node: Node) => Shape {
  return onceEach((node) => lazyShape(() => find(node), fallbackOf?.(node)))
}

export const ANY = lazyShape(() => [{ kind: 'any' }])
export const NOTHING = lazyShape(() => [])

export const literal = (value: unknown): Variant => ({ kind: 'literal', value })

export const list = (rest: Shape, leading: readonly Shape[] = []): ListVariant => ({
  kind: 'list',
  leading,
  rest,
})

export const object = (
  fields: Iterable<readonly [string, Field]>,
  rest: ObjectVariant['rest'],
  patterns: ObjectVariant['patterns'] = [],
): ObjectVariant => ({ kind: 'object', fields: new Map(fields), patterns, rest })

/** A record whose keys are listed has those for its fields. */
export function record(key: Shape, shape: Shape, rest: ObjectVariant['rest']): ObjectVariant {
  const keys = key.variants()
  if (!keys.every((one) => one.kind === 'literal')) return object([], shape)
  return object(
    keys.map(({ value }) => [String(value), { shape, required: false }]),
    rest,
  )
}

export const variantsOf = (shapes: readonly Shape[]): Variant[] =>
  shapes.flatMap((shape) => shape.variants())

export const isContainer = (variant: Variant): variant is Container =>
  variant.kind === 'list' || variant.kind === 'object'

/** Unlike `pattern.test`, this keeps no state in a pattern that has the `g` flag. */
export const matching =
  (pattern: RegExp) =>
  (key: string): boolean =>
    key.search(pattern) >= 0

/** The shapes of the fields and items of a shape. */
export function shapesWithin(shape: Shape): Shape[] {
  return shape.variants().flatMap((variant) => {
    if (variant.kind === 'list') return [...variant.leading, variant.rest]
    if (variant.kind !== 'object') return []
    const { fields, patterns, rest } = variant
    return [
      ...Array.from(fields.values(), (field) => field.shape),
      ...patterns.map(([, matched]) => matched),
      ...(typeof rest === 'object' ? [rest] : []),
    ]
  })
}
