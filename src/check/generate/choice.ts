import { SAMPLES } from '../../schema/json-schema/string-keywords.js'
import { isRecord, type JsonSchema } from '../../schema/json-schema/types.js'
import type { Validator } from '../validator.js'

const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array', 'null'] as const

/** `listed` stands for an `enum` or a `const`, of whatever type. */
type Type = (typeof TYPES)[number] | 'listed'

/** Unions inside an `allOf` multiply. */
const MOST_CHOICES = 200

/** One way to satisfy a schema: one type, and one member of each of its unions. */
export class Choice {
  readonly #schema: JsonSchema
  readonly #inner = new Map<string | number, JsonSchema>()

  constructor(
    readonly type: Type,
    /** The schemas whose own keywords all apply to the value. */
    private readonly parts: readonly JsonSchema[],
    private readonly validator: Validator,
  ) {
    this.#schema = { ...(type !== 'listed' && { type }), allOf: parts }
  }

  /** What its parts give for a keyword, with lists joined. */
  all<Value>(keyword: string): Value[] {
    return this.parts.flatMap((part) => (keyword in part ? part[keyword] : [])) as Value[]
  }

  /** The tightest of `minLength` and `maxLength`, or another such pair. */
  range(of: 'Length' | 'Items' | 'Properties'): [least: number, most: number] {
    return [Math.max(0, ...this.all<number>(`min${of}`)), Math.min(...this.all<number>(`max${of}`))]
  }

  get listed(): unknown[] {
    const constants = this.parts.filter((part) => 'const' in part).map((part) => part.const)
    return [...constants, ...this.all('enum')]
  }

  /** The user's own examples, without those that the document makes up. */
  get examples(): unknown[] {
    return this.all('examples').filter((example) => !SAMPLES.includes(example))
  }

  /** The fields that an object names. */
  get keys(): string[] {
    const named = this.all<object>('properties').flatMap(Object.keys)
    return [...new Set([...named, ...this.all<string>('required')])]
  }

  /** The schema of a field, or of an array's item. */
  at(key: string | number): JsonSchema {
    if (!this.#inner.has(key)) {
      const allOf = this.parts.map((part) => innerOf(part, key)).filter((one) => one !== undefined)
      this.#inner.set(key, { allOf })
    }
    return this.#inner.get(key)!
  }

  fits(value: unknown): boolean {
    if (!this.validator.fits(this.#schema, value)) return false
    if (typeof value !== 'string') return true
    // JSON Schema counts code points, where most libraries count UTF-16 units.
    if (value.length > this.range('Length')[1]) return false
    const [earliest, latest] = this.dates
    return !(Date.parse(value) < earliest || Date.parse(value) > latest)
  }

  /** The bounds of a date, in milliseconds. */
  get dates(): [earliest: number, latest: number] {
    const times = (keyword: string): number[] => this.all<string>(keyword).map(Date.parse)
    return [Math.max(...times('formatMinimum')), Math.min(...times('formatMaximum'))]
  }
}

function innerOf(part: JsonSchema, key: string | number): unknown {
  if (typeof key === 'number') return (part.prefixItems as unknown[])?.[key] ?? part.items
  const { properties = {}, patternProperties = {} } = part as Record<string, JsonSchema>
  if (Object.hasOwn(properties, key)) return properties[key]
  const matched = Object.keys(patternProperties).find((pattern) => new RegExp(pattern).test(key))
  return matched === undefined ? part.additionalProperties : patternProperties[matched]
}

const known = new WeakMap<JsonSchema, Choice[]>()

/** Every way to satisfy a schema, with `null` last. */
export function choicesOf(schema: JsonSchema, validator: Validator): Choice[] {
  if (!known.has(schema)) {
    const choices = expand(schema, validator, []).flatMap((parts) =>
      typesOf(parts).map((type) => new Choice(type, parts, validator)),
    )
    const isNull = (choice: Choice): number => Number(choice.type === 'null')
    known.set(
      schema,
      choices.sort((one, other) => isNull(one) - isNull(other)),
    )
  }
  return known.get(schema)!
}

function expand(schema: unknown, validator: Validator, around: unknown[]): JsonSchema[][] {
  if (!isRecord(schema)) return schema === false ? [] : [[]]
  if (around.includes(schema)) return []
  const inner = (one: unknown): JsonSchema[][] => expand(one, validator, [...around, schema])
  const { $ref, allOf = [], anyOf, oneOf } = schema as Record<string, unknown[] | undefined>
  const factors = [
    ...[validator.resolve($ref), ...allOf].map(inner),
    ...[anyOf, oneOf].flatMap((members) => (members ? [members.flatMap(inner)] : [])),
  ]
  return factors.reduce(
    (ways, factor) =>
      ways.flatMap((way) => factor.map((more) => [...way, ...more])).slice(0, MOST_CHOICES),
    [[schema]],
  )
}

function typesOf(parts: readonly JsonSchema[]): Type[] {
  if (parts.some((part) => 'enum' in part || 'const' in part)) return ['listed']
  const stated = parts.flatMap(({ type }) => (type ? [[type].flat()] : []))
  if (stated.length === 0 && parts.some((part) => part.properties)) return ['object']
  const types = TYPES.filter((type) =>
    stated.every((list) => list.includes(type) || (type === 'integer' && list.includes('number'))),
  )
  return types.includes('number') ? types.filter((type) => type !== 'integer') : types
}
