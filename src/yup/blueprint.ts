// What the schemas of this folder tell the server about themselves. It is plain data under a plain
// name, so that a schema from a bundled copy of this folder is understood too.

/** What a schema was built from. It stands in the schema's `blueprint`. */
export type Blueprint =
  | { readonly kind: 'day' | 'decimal' }
  | { readonly kind: 'record'; readonly values: object; readonly keys: object | undefined }
  | { readonly kind: 'union'; readonly members: readonly object[] }
  | VariantBlueprint

export interface VariantBlueprint {
  readonly kind: 'variant'
  readonly key: string
  readonly members: readonly object[]
  /** Every value that `key` may have, in the order of the members. */
  readonly tags: ReadonlyMap<unknown, Tagged>
  /** For a wrong tag: that of `oneOf()` in the locale of the time. */
  readonly message: unknown
}

/** The member that a tag stands for, and that member's schema for the tag itself. */
export interface Tagged {
  readonly member: object
  readonly field: object
}

/** What one of this folder's tests checks. It stands in the `facts` of the test's options. */
export type TestFacts =
  | { readonly kind: 'bound'; readonly bound: 'min' | 'max'; readonly limit: number }
  | { readonly kind: 'textBound' | 'scale'; readonly holds: (text: string) => boolean }
  | { readonly kind: 'referenceBound' }

export function blueprintOf(schema: object): Blueprint | undefined {
  return (schema as { blueprint?: Blueprint }).blueprint
}

/** As in Yup, a class instance is an object, but a `Date`, `Map` or `File` is not. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

// `length` would not do: it is 0 for `(value = {}) => ...` too.
const TAKES_NOTHING = /^(?:function)?\s*[\w$]*\s*\(\s*\)(?!.*(?:\barguments\b|\[native code]))/s

/** Whether a user's function ignores its arguments, as that of `lazy(() => Node)` does. */
export function takesNothing(callback: unknown): boolean {
  return TAKES_NOTHING.test(String(callback))
}
