import type { Description } from '../yup/describe/description.js'

/** A schema of JSON Schema 2020-12. Until `resolveComponents`, a `$ref` may hold a `Definition`. */
export type JsonSchema = { [keyword: string]: unknown }

/** What a client may send, or what the server does send. */
export type View = 'input' | 'output'

/** A schema that others refer to. It ends as a component, or is copied to where it is used. */
export class Definition {
  /** Keeps a deep comparison from taking two for the same before they are filled in. */
  readonly identity = Symbol()
  /** Filled in afterwards, since it may refer to this definition. */
  body: JsonSchema = {}
  /** The keywords in which two uses of one component may differ, such as `description`. */
  notes: JsonSchema = {}
  /** Set by `meta({ id })`: the Yup schema that lays claim to the name, and its two views. */
  claim: { readonly description: Description; readonly views: Views } | undefined

  constructor(
    readonly view: View,
    readonly name?: string,
  ) {}
}

export type Views = Readonly<Record<View, Definition>>

/** Marks a schema whose value may arrive as JSON in a string, as with Yup's `json()`. */
export const JSON_TEXT = Symbol('JSON text')

export function isRecord(value: unknown): value is JsonSchema {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}
