import {
  defaultLocale,
  mixed,
  type AnyObjectSchema,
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
import { assertMembers, Composite, validateBy, type InnerTest, type Options } from './base.js'
import { blueprintOf, isObject, type Tagged, type VariantBlueprint } from './blueprint.js'

/** The schema that `variant()` makes. It has every method of `mixed()`. */
export interface VariantSchema<
  Value extends Maybe<object> = object,
  Context = AnyObject,
  Default = undefined,
  Marks extends Flags = '',
> extends MixedSchema<Value, Context, Default, Marks> {
  default<Given extends Maybe<Value>>(
    value: DefaultThunk<Given, Context>,
  ): VariantSchema<Value, Context, Given, ToggleDefault<Marks, Given>>
  defined(message?: Message): VariantSchema<Defined<Value>, Context, Default, Marks>
  optional(): VariantSchema<Value | undefined, Context, Default, Marks>
  required(message?: Message): VariantSchema<NonNullable<Value>, Context, Default, Marks>
  notRequired(): VariantSchema<Maybe<Value>, Context, Default, Marks>
  nullable(message?: Message): VariantSchema<Value | null, Context, Default, Marks>
  nonNullable(message?: Message): VariantSchema<Exclude<Value, null>, Context, Default, Marks>
}

type Fields = Record<string, unknown>

class Variant extends Composite<VariantBlueprint> {
  protected castContent(value: Fields, options: Options): unknown {
    const member = this.memberFor(value, options)?.resolve({ ...options, value })
    return !member || member.spec.strict ? value : member.cast(value, options)
  }

  protected testsOfContent(value: Fields, options: Options): InnerTest[] {
    const member = this.memberFor(value, options)
    if (member) {
      const strict = { ...options, strict: true }
      return [(_, panic, next) => validateBy(member, value, strict, panic, next)]
    }
    const { key, tags, message } = this.blueprint
    const params = { values: [...tags.keys()].join(', ') }
    const wrongTag = mixed()
      .nullable()
      .test({ name: 'oneOf', message: message as Message, params, test: () => false })
    const at = { key, options, parent: value, originalParent: value, parentPath: options.path }
    return [wrongTag.asNestedTest(at) as InnerTest]
  }

  private memberFor(parent: Fields, { context }: Options): Schema | undefined {
    const { key, tags } = this.blueprint
    const convertsTo = ([tag, { field }]: [unknown, Tagged]) => {
      try {
        return (field as Schema).cast(parent[key], { parent, context, assert: false }) === tag
      } catch {
        // Yup's own transforms, such as `lowercase()`, throw on a value of another type.
        return false
      }
    }
    return (tags.get(parent[key]) ?? [...tags].find(convertsTo)?.[1])?.member as Schema | undefined
  }
}

/** The blueprint of a variant. It throws unless each member has tags, and no other has them. */
export function variantBlueprint(key: string, members: readonly object[]): VariantBlueprint {
  const tags = new Map<unknown, Tagged>()
  for (const [index, member] of members.entries()) {
    for (const field of tagFieldsOf(member, key)) {
      const own = field?.describe().oneOf?.filter((tag) => tag !== undefined)
      if (!own?.length || own.some(isObject)) {
        throw new TypeError(
          `variant() needs each member to be an object whose "${key}" is a literal() or has oneOf(), ` +
            `and the member at index ${index} is not. To nest a schema in itself, put lazy() in a field.`,
        )
      }
      for (const tag of own) {
        if ((tags.get(tag)?.member ?? member) !== member) {
          throw new TypeError(`variant() has two members whose "${key}" is ${JSON.stringify(tag)}.`)
        }
        tags.set(tag, { member, field: field! })
      }
    }
  }
  return { kind: 'variant', key, members: [...members], tags, message: defaultLocale.mixed?.oneOf }
}

/** A member that is a variant itself has a field for the tag in each of its own members. */
function tagFieldsOf(member: object, key: string): (Schema | undefined)[] {
  const inner = blueprintOf(member)
  if (inner?.kind === 'variant') return inner.members.flatMap((one) => tagFieldsOf(one, key))
  return [(member as Partial<AnyObjectSchema>).fields?.[key] as Schema | undefined]
}

/**
 * One of several objects, told apart by the field `key`, which is a `literal()` or has `oneOf()`
 * in each. Like an object with a required field, it is required until `optional()` says otherwise.
 *
 * @example
 * const Cat = object({ kind: literal('cat'), lives: number().required() })
 * const Dog = object({ kind: literal('dog'), born: day().required() })
 * const Pet = variant('kind', [Cat, Dog])
 */
export function variant<
  const Members extends readonly ISchema<Maybe<object>>[],
  Key extends keyof NonNullable<InferType<Members[number]>> & string,
>(key: Key, members: Members): VariantSchema<NonNullable<InferType<Members[number]>>> {
  assertMembers('variant', members)
  const schema = new Variant(variantBlueprint(key, members), isObject, '${path} must be an object')
  return schema.required() as never
}
