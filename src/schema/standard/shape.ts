// What a schema of another library takes, as far as converting text and dropping fields need to
// know. Whether a value is valid is always for the library to say.

/** Worked out on first use, so that a schema can contain itself. */
export interface Shape {
  variants(): readonly Variant[]
  /** Makes a default, for a library that applies none. */
  readonly fallback?: (() => unknown) | undefined
}

export type Variant =
  | ScalarVariant
  | ListVariant
  | ObjectVariant
  | { readonly kind: 'literal'; readonly value: unknown }
  /** `any` takes all as it was sent. `opaque` may take anything, but other variants come first. */
  | { readonly kind: 'any' | 'opaque' }

export interface ScalarVariant {
  readonly kind: 'string' | 'datetime' | 'number' | 'bigint' | 'boolean' | 'date' | 'file'
  /** Bounds and patterns, which can tell the members of a union apart. */
  readonly test?: ((value: unknown) => boolean) | undefined
}

export interface ListVariant {
  readonly kind: 'list'
  readonly leading: readonly Shape[]
  readonly rest: Shape
}

export interface ObjectVariant {
  readonly kind: 'object'
  readonly fields: ReadonlyMap<string, Field>
  readonly patterns: readonly (readonly [RegExp, Shape])[]
  readonly rest: Shape | 'drop' | 'reject'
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
  const shapes = new WeakMap<Node, Shape>()
  return (node) => {
    let shape = shapes.get(node)
    if (!shape) shapes.set(node, (shape = lazyShape(() => find(node), fallbackOf?.(node))))
    return shape
  }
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
