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
import { OrderedText } from './base.js'
import { compareDecimals, isDecimal, scaleOf, toDecimal } from './decimal-text.js'

/**
 * Any string. The mark only tells a reply's type that a number will do in its place.
 *
 * @example
 * const price: DecimalText = '19.90'
 */
export type DecimalText = string & { readonly __decimal?: true }

/** The schema that `decimal()` makes. It has every method of `mixed()`. */
export interface DecimalSchema<
  Value extends Maybe<string> = DecimalText | undefined,
  Context = AnyObject,
  Default = undefined,
  Marks extends Flags = '',
> extends MixedSchema<Value, Context, Default, Marks> {
  /** The least value allowed, compared exactly. */
  min(limit: string | number | bigint | Reference, message?: Message<{ min: string }>): this
  /** The greatest value allowed, compared exactly. */
  max(limit: string | number | bigint | Reference, message?: Message<{ max: string }>): this

  default<Given extends Maybe<Value>>(
    value: DefaultThunk<Given, Context>,
  ): DecimalSchema<Value, Context, Given, ToggleDefault<Marks, Given>>
  defined(message?: Message): DecimalSchema<Defined<Value>, Context, Default, Marks>
  optional(): DecimalSchema<Value | undefined, Context, Default, Marks>
  required(message?: Message): DecimalSchema<NonNullable<Value>, Context, Default, Marks>
  notRequired(): DecimalSchema<Maybe<Value>, Context, Default, Marks>
  nullable(message?: Message): DecimalSchema<Value | null, Context, Default, Marks>
  nonNullable(message?: Message): DecimalSchema<Exclude<Value, null>, Context, Default, Marks>
}

class Decimal extends OrderedText {
  constructor() {
    super({ kind: 'decimal' }, isDecimal, '${path} must be a decimal in a string, such as "12.50"')
  }

  min(limit: unknown, message: Message = '${path} must be greater than or equal to ${min}'): this {
    return this.bound('min', limit, message)
  }

  max(limit: unknown, message: Message = '${path} must be less than or equal to ${max}'): this {
    return this.bound('max', limit, message)
  }

  withScale(scale: number): this {
    if (!Number.isSafeInteger(scale) || scale < 0) {
      throw new TypeError(
        `decimal() takes a whole number from 0 as its scale, not ${String(scale)}.`,
      )
    }
    const message = '${path} must have at most ${scale} digits after the point'
    const holds = (text: string) => scaleOf(text) <= scale
    return this.rule(
      { name: 'scale', message, params: { scale }, test: holds },
      { kind: 'scale', holds },
    )
  }

  protected toText(value: unknown): unknown {
    return toDecimal(value)
  }

  protected compare(one: string, other: string): number {
    return compareDecimals(one, other)
  }
}

/**
 * An exact decimal as text, never rounded. `scale` is the most digits after the point. A reply may
 * give a number, a bigint or a Decimal.
 *
 * @example
 * object({ price: decimal({ scale: 2 }).min(0).required() })
 */
export function decimal({ scale }: { readonly scale?: number } = {}): DecimalSchema {
  const schema = new Decimal()
  return (scale === undefined ? schema : schema.withScale(scale)) as unknown as DecimalSchema
}
