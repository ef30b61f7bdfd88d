import type { Schema } from '../types.js'
import { isYupSchema } from '../yup/describe/describe.js'
import type { Description } from '../yup/describe/description.js'

/** A schema of JSON Schema 2020-12. Until `resolveComponents`, a `$ref` may hold a `Definition`. */
export type JsonSchema = { [keyword: string | symbol]: unknown }

/** What a client may send, or what the server does send. */
export type View = 'input' | 'output'

/** Gives the JSON Schema of any schema, for `resolveComponents` to finish. */
export type Converter = (schema: Schema, view: View) => JsonSchema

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

/** Holds the media types that a file may have. Only a form's `encoding` can list several. */
export const FILE_TYPES = Symbol('file types')

/** Beside a `discriminator`: for each member of `oneOf`, the values that choose it. */
export const MEMBER_TAGS = Symbol('member tags')

export function isRecord(value: unknown): value is JsonSchema {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Whether it is a schema of Yup or of another library. ArkType's are functions. */
export function isLibrarySchema(value: unknown): value is Schema {
  if (isYupSchema(value)) return true
  const schema = Object(value) as object
  // Zod marks the JSON Schema that it makes too, by a key that is not enumerable.
  const isPlain = Object.getPrototypeOf(schema) === Object.prototype
  return isPlain ? Object.keys(schema).includes('~standard') : '~standard' in schema
}
