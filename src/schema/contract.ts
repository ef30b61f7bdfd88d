/** Where a value came from. Every source but `json` holds text. */
export type Source = 'json' | 'path' | 'query' | 'header' | 'cookie' | 'form'

/** One reason why a value was refused. */
export interface Issue {
  /** A JSON Pointer in URI fragment form: `#`, or `#/items/0/qty`. */
  readonly pointer: string
  readonly code: string
  readonly detail: string
}

/** The most issues that one request reports. */
export const MAX_ISSUES = 100

const REFUSAL = Symbol.for('yupera.refusal')

/** What a reader returns in place of a value that breaks its schema. */
export class Refusal {
  readonly [REFUSAL] = true

  constructor(readonly issues: readonly Issue[]) {}

  /** A step may come from another copy of yupera than its router. Its refusal must still refuse. */
  static [Symbol.hasInstance](value: unknown): value is Refusal {
    return (value as Partial<Refusal> | null | undefined)?.[REFUSAL] === true
  }
}

/** Thrown by a writer for a value that breaks its schema. Names the field, never its value. */
export class OutputError extends Error {
  override name = 'OutputError'
}

export function throwAsOutputError(cause: unknown): never {
  if (cause instanceof OutputError) throw cause
  throw new OutputError('A getter, transform or test threw while it was checked', { cause })
}

/** A multipart part sent as JSON: it is read by the rules of JSON, not those of text. */
export class JsonPart {
  constructor(readonly value: unknown) {}
}

/**
 * Returns the clean value or a `Refusal`, in a native promise only if a test was asynchronous.
 * Throws or rejects with whatever a user's test throws on otherwise valid input.
 *
 * A text source hands over a tree of strings, arrays and objects: `a=1` is `{ a: '1' }`, `a=1&a=2`
 * and `a[]=1` give arrays, `a[b]=1` gives an object. A form's leaves may be `File` or `JsonPart`.
 * `context` is the request's context so far, and `textLength` that of the value's JSON, if known.
 */
export type Reader = (value: unknown, context?: object, textLength?: number) => unknown

/** JSON as a string, or as its bytes in UTF-8. `String(json)` is the text of either. */
export type JsonText = string | Buffer

/**
 * Returns the JSON text of the declared fields, or `undefined` for an absent optional value.
 * Throws or rejects with an `OutputError`.
 */
export type Writer = (
  value: unknown,
  context?: object,
) => JsonText | undefined | Promise<JsonText | undefined>

/** The top-level keys of an object schema. */
export interface FieldNames {
  readonly names: readonly string[]
  /** Whether other keys may matter too: to an object transform, a `lazy`, or a record. */
  readonly open: boolean
}
