import { validate, type Schema } from '@cfworker/json-schema'
import { isRecord, type JsonSchema } from '../schema/json-schema/types.js'

/** Where a value breaks its schema, and how. */
interface Mismatch {
  readonly pointer: string
  /** The way to the rule in the schema, which is the same for every item of an array. */
  readonly rule: string
  readonly detail: string
}

/** Holds values against the schemas of one OpenAPI document. */
export class Validator {
  readonly #components: Record<string, JsonSchema>
  readonly #lenient: Record<string, Schema>
  readonly #copies = new WeakMap<JsonSchema, JsonSchema>()

  constructor(components: Record<string, JsonSchema>) {
    const entries = Object.entries(components).map(
      ([name, schema]) => [`#/components/schemas/${name}`, schema] as const,
    )
    this.#components = Object.fromEntries(entries)
    this.#lenient = Object.fromEntries(entries.map(([ref, schema]) => [ref, this.#copy(schema)]))
  }

  /** The schema that a `$ref` names. */
  resolve(ref: unknown): JsonSchema | undefined {
    return this.#components[ref as string]
  }

  /** Whether the JSON of a value is valid. */
  fits(schema: JsonSchema, value: unknown): boolean {
    if (value === undefined) return false
    return !this.mismatch(schema, isScalar(value) ? value : JSON.parse(JSON.stringify(value)))
  }

  /** The deepest fault of a parsed JSON value. */
  mismatch(schema: JsonSchema, json: unknown): Mismatch | undefined {
    const { errors } = validate(wellFormed(json), this.#copy(schema), '2020-12', this.#lenient)
    const depthOf = (pointer: string): number => pointer.split('/').length
    const [deepest] = errors
      .filter(({ keyword }) => !SUMMARIES.has(keyword))
      .sort((one, other) => depthOf(other.instanceLocation) - depthOf(one.instanceLocation))
      .concat(errors)
    if (!deepest) return undefined
    const { instanceLocation: pointer, keywordLocation: rule, error: detail } = deepest
    return { pointer, rule, detail }
  }

  /** A copy of a schema without the rules that cannot be judged here. */
  #copy(schema: JsonSchema): JsonSchema {
    const known = this.#copies.get(schema)
    if (known) return known
    const inner = (value: unknown): unknown =>
      Array.isArray(value) ? value.map(inner) : isRecord(value) ? this.#copy(value) : value
    const entries = Object.entries(schema).flatMap(([keyword, value]) => {
      if (keyword === 'format' && !EXACT_FORMATS.includes(value)) return []
      if (keyword === 'pattern' && !regexOf(value as string)) return []
      if (keyword === '$ref' && !this.resolve(value)) return []
      if (keyword === 'const' || keyword === 'enum') return [[keyword, value]]
      if (!SCHEMAS_BY_NAME.includes(keyword) || !isRecord(value)) return [[keyword, inner(value)]]
      const named = Object.entries(value).map(([name, one]) => [name, inner(one)])
      return [[keyword, Object.fromEntries(named)]]
    })
    const copy = Object.fromEntries(entries) as JsonSchema
    this.#copies.set(schema, copy)
    return copy
  }
}

// Libraries disagree on what the other formats allow, such as whether `a@b` is an email address.
const EXACT_FORMATS: readonly unknown[] = ['date-time', 'date', 'uuid']

const SCHEMAS_BY_NAME = ['properties', 'patternProperties', 'dependentSchemas']

/** Errors that only say that there are others further in. */
const SUMMARIES = new Set('$ref allOf anyOf oneOf properties items prefixItems false'.split(' '))

/** A `pattern` as JSON Schema reads it, if it can be read so. */
export function regexOf(pattern: string): RegExp | undefined {
  try {
    return new RegExp(pattern, 'u')
  } catch {
    return undefined
  }
}

export function isScalar(value: unknown): value is string | number | boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
}

/** The validator puts keys through `encodeURI`, which throws for half a surrogate pair. */
function wellFormed(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(wellFormed)
  if (!isRecord(json)) return json
  return Object.fromEntries(
    Object.entries(json).map(([key, value]) => [
      key.replace(/\p{Cs}/gu, '\ufffd'),
      wellFormed(value),
    ]),
  )
}
