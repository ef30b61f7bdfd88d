import {
  ValidationError,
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
import {
  assertMembers,
  Composite,
  mayBeAbsent,
  validateBy,
  type InnerTest,
  type Next,
  type Options,
  type Panic,
} from './base.js'
import type { Blueprint } from './blueprint.js'
import { eitherOf } from './either-of.js'

/** The schema that `union()` makes. It has every method of `mixed()`. */
export interface UnionSchema<
  Value extends Maybe<{}> = {} | undefined,
  Context = AnyObject,
  Default = undefined,
  Marks extends Flags = '',
> extends MixedSchema<Value, Context, Default, Marks> {
  default<Given extends Maybe<Value>>(
    value: DefaultThunk<Given, Context>,
  ): UnionSchema<Value, Context, Given, ToggleDefault<Marks, Given>>
  defined(message?: Message): UnionSchema<Defined<Value>, Context, Default, Marks>
  optional(): UnionSchema<Value | undefined, Context, Default, Marks>
  required(message?: Message): UnionSchema<NonNullable<Value>, Context, Default, Marks>
  notRequired(): UnionSchema<Maybe<Value>, Context, Default, Marks>
  nullable(message?: Message): UnionSchema<Value | null, Context, Default, Marks>
  nonNullable(message?: Message): UnionSchema<Exclude<Value, null>, Context, Default, Marks>
}

class Union extends Composite<Blueprint & { kind: 'union' }> {
  protected castContent(value: unknown, outer: Options): unknown {
    const members = this.blueprint.members as Schema[]
    const options = { ...outer, originalValue: value, sync: false }
    const cast = (member: Schema): unknown => {
      const schema = member.resolve({ ...options, value })
      return schema.spec.strict ? value : schema.cast(value, { ...outer, assert: false })
    }
    const takes = (member: Schema, given: unknown) => !faultIn(member, given, options)
    const unchanged = members.find((member) => takes(member, value))
    if (unchanged) return cast(unchanged)
    for (const member of members) {
      try {
        const converted = cast(member)
        if (takes(member, converted)) return converted
      } catch {
        // Yup's own transforms, such as `trim()`, throw on a value of another type.
      }
    }
    return value
  }

  protected testsOfContent(value: unknown, options: Options): InnerTest[] {
    const test: InnerTest = (_, panic, next) => {
      const fail = (error: Error) =>
        options.abortEarly || !ValidationError.isError(error) ? panic(error) : next([error])
      const faults: [member: object, fault: ValidationError][] = []
      for (const member of this.blueprint.members) {
        const fault = faultIn(member, value, options, fail, next)
        if (!fault) return
        faults.push([member, fault])
      }
      const path = options.path ?? ''
      const close = faults.filter(([, { type, path: at }]) => type !== 'typeError' || at !== path)
      if (close.length === 1 && !options.abortEarly) {
        return validateBy(close[0]![0], value, { ...options, strict: true }, panic, next)
      }
      if (close.length === 1) return fail(close[0]![1])
      const messages = (close.length ? close : faults).map(([, { message }]) => message)
      fail(new ValidationError(eitherOf(messages), value, path, 'union'))
    }
    return [test]
  }
}

const ignore = () => {}

/**
 * The first fault that a member finds at once in the value as it is. If there is none, the member
 * has taken the value, and `fail` or `pass` hears how its asynchronous tests end.
 */
function faultIn(
  member: object,
  value: unknown,
  options: Options,
  fail: Panic = ignore,
  pass: Next = ignore,
): ValidationError | undefined {
  let fault: ValidationError | undefined
  let waiting = false
  const failed = (error: Error) => {
    if (waiting || !ValidationError.isError(error)) fail(error)
    else fault ??= error
  }
  validateBy(member, value, { ...options, strict: true, abortEarly: true }, failed, (errors) =>
    errors.length ? failed(errors[0]!) : pass([]),
  )
  waiting = true
  return fault
}

/**
 * The first member that takes the value as it is, or else the first that takes it converted. It is
 * optional or nullable if a member is. For objects that have a tag, `variant()` gives better errors.
 *
 * @example
 * union([number().integer(), string().uuid()]).required()
 */
export function union<const Members extends readonly ISchema<unknown>[]>(
  members: Members,
): UnionSchema<InferType<Members[number]> & Maybe<{}>> {
  assertMembers('union', members)
  const all = [...members] as Schema[]
  let schema: Schema = new Union({ kind: 'union', members: all }, () => true, '')
  // An object casts the siblings that these name first.
  Object.assign(schema, { deps: all.flatMap(({ deps = [] }) => deps) })
  if (!all.some(mayBeAbsent)) schema = schema.required() as Schema
  return (all.some(({ spec }) => spec.nullable) ? schema.nullable() : schema) as never
}
