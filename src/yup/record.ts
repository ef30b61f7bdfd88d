import {
  isSchema,
  type Schema,
  type AnyObject,
  type DefaultThunk,
  type Defined,
  type Flags,
  type Maybe,
  type Message,
  type MixedSchema,
  type ToggleDefault,
  type ISchema,
  type InferType,
} from 'yup'
import { Composite, validateBy, type InnerTest, type Options } from './base.js'
import { isObject, type Blueprint } from './blueprint.js'

/** The schema that `record()` makes. It has every method of `mixed()`. */
export interface RecordSchema<
  Value extends Maybe<object> = Record<string, unknown> | undefined,
  Context = AnyObject,
  Default = undefined,
  Marks extends Flags = '',
> extends MixedSchema<Value, Context, Default, Marks> {
  /** The fewest keys allowed. */
  min(keys: number, message?: Message<{ min: number }>): this
  /** The most keys allowed. */
  max(keys: number, message?: Message<{ max: number }>): this

  default<Given extends Maybe<Value>>(
    value: DefaultThunk<Given, Context>,
  ): RecordSchema<Value, Context, Given, ToggleDefault<Marks, Given>>
  defined(message?: Message): RecordSchema<Defined<Value>, Context, Default, Marks>
  optional(): RecordSchema<Value | undefined, Context, Default, Marks>
  required(message?: Message): RecordSchema<NonNullable<Value>, Context, Default, Marks>
  notRequired(): RecordSchema<Maybe<Value>, Context, Default, Marks>
  nullable(message?: Message): RecordSchema<Value | null, Context, Default, Marks>
  nonNullable(message?: Message): RecordSchema<Exclude<Value, null>, Context, Default, Marks>
}

type Entries = Record<string, unknown>

class YupRecord extends Composite<Blueprint & { kind: 'record' }> {
  min(limit: number, message: Message = '${path} must have at least ${min} keys'): this {
    return this.bound('min', limit, message, (count) => count >= limit)
  }

  max(limit: number, message: Message = '${path} must have at most ${max} keys'): this {
    return this.bound('max', limit, message, (count) => count <= limit)
  }

  private bound(
    name: 'min' | 'max',
    limit: number,
    message: Message,
    holds: (count: number) => boolean,
  ) {
    if (typeof limit !== 'number' || !(limit >= 0)) {
      throw new TypeError(`${name}() takes a number of keys from 0, not ${String(limit)}.`)
    }
    const test = (value: Entries) => holds(keysOf(value).length)
    const config = { name, message, params: { [name]: limit }, test }
    return this.rule(config, { kind: 'bound', bound: name, limit })
  }

  protected castContent(parent: Entries, options: Options): Entries {
    const clean: Entries = {}
    for (const key of keysOf(parent)) {
      const inner = { ...options, parent, path: pathTo(key, options), value: parent[key] }
      const schema = (this.blueprint.values as Schema).resolve(inner)
      const value: unknown = schema.spec.strict ? parent[key] : schema.cast(parent[key], inner)
      if (value !== undefined) clean[key] = value
    }
    return clean
  }

  protected testsOfContent(parent: Entries, options: Options): InnerTest[] {
    const { values, keys } = this.blueprint
    const original = (options.originalValue ?? parent) as Entries
    return keysOf(parent).flatMap((key) => {
      const at = { ...options, strict: true, parent, key, path: pathTo(key, options) }
      const testOf =
        (schema: object, value: unknown, originalValue: unknown): InnerTest =>
        (_, panic, next) =>
          validateBy(schema, value, { ...at, originalValue }, panic, next)
      const ofValue = testOf(values, parent[key], original[key])
      return keys ? [testOf(keys, key, key), ofValue] : [ofValue]
    })
  }
}

// Assigning that key would set the prototype of the result.
const keysOf = (value: Entries) => Object.keys(value).filter((key) => key !== '__proto__')

function pathTo(key: string, { path = '' }: Options): string {
  if (key.includes('.')) return `${path}["${key}"]`
  return path ? `${path}.${key}` : key
}

type RecordOf<Key extends string, Value> = string extends Key
  ? Record<string, Value>
  : { [Name in Key]?: Value }

/**
 * An object with any keys, each of whose values fits `values`. Keys must fit `keys` as they are. A
 * reply may give a `Map`.
 *
 * @example
 * record(number().required(), string().matches(/^[a-z]{2}$/)).max(50)
 */
export function record<Values extends ISchema<unknown>, Key extends string = string>(
  values: Values,
  keys?: { readonly __outputType: Maybe<Key> },
): RecordSchema<RecordOf<Key, Defined<InferType<Values>>> | undefined> {
  if (!isSchema(values) || (keys !== undefined && !isSchema(keys))) {
    throw new TypeError(
      'record() takes a Yup schema for its values, and may take one for its keys.',
    )
  }
  // Without a label, an error in a key would read as one in its value.
  const named = keys as Partial<Schema> | undefined
  const labelled = named?.spec?.label ? named : (named?.label?.('key') ?? named)
  const blueprint = { kind: 'record', values, keys: labelled } as const
  return new YupRecord(blueprint, isObject, '${path} must be an object') as never
}
