import type {
  AnyObject,
  DefaultThunk,
  Defined,
  Flags,
  Maybe,
  Message,
  MixedSchema,
  ToggleDefault,
  Reference,
} from 'yup'
import { OrderedText, type Options } from './base.js'
import { isDay, toDay } from './day-text.js'

/** The schema that `day()` makes. It has every method of `mixed()`. */
export interface DaySchema<
  Value extends Maybe<string> = string | undefined,
  Context = AnyObject,
  Default = undefined,
  Marks extends Flags = '',
> extends MixedSchema<Value, Context, Default, Marks> {
  /** The earliest day allowed. */
  min(day: string | Date | Reference, message?: Message<{ min: string }>): this
  /** The latest day allowed. */
  max(day: string | Date | Reference, message?: Message<{ max: string }>): this

  default<Given extends Maybe<Value>>(
    value: DefaultThunk<Given, Context>,
  ): DaySchema<Value, Context, Given, ToggleDefault<Marks, Given>>
  defined(message?: Message): DaySchema<Defined<Value>, Context, Default, Marks>
  optional(): DaySchema<Value | undefined, Context, Default, Marks>
  required(message?: Message): DaySchema<NonNullable<Value>, Context, Default, Marks>
  notRequired(): DaySchema<Maybe<Value>, Context, Default, Marks>
  nullable(message?: Message): DaySchema<Value | null, Context, Default, Marks>
  nonNullable(message?: Message): DaySchema<Exclude<Value, null>, Context, Default, Marks>
}

class Day extends OrderedText {
  constructor() {
    super({ kind: 'day' }, isDay, '${path} must be a day that exists, written as YYYY-MM-DD')
  }

  min(limit: unknown, message: Message = '${path} must be ${min} or later'): this {
    return this.bound('min', limit, message)
  }

  max(limit: unknown, message: Message = '${path} must be ${max} or earlier'): this {
    return this.bound('max', limit, message)
  }

  protected override _cast(value: unknown, options: Options): unknown {
    return super._cast(toDay(value), options)
  }

  protected toText(value: unknown): unknown {
    return toDay(value)
  }

  protected compare(one: string, other: string): number {
    return one < other ? -1 : one > other ? 1 : 0
  }
}

/**
 * A calendar day that exists, as `YYYY-MM-DD` text. A reply may give a `Date` at UTC or local
 * midnight, as databases do.
 *
 * @example
 * object({ due: day().min('2020-01-01').required() })
 */
export function day(): DaySchema {
  return new Day() as unknown as DaySchema
}
