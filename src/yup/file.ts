import {
  MixedSchema,
  type AnyObject,
  type DefaultThunk,
  type Defined,
  type Flags,
  type Maybe,
  type Message,
  type ToggleDefault,
} from 'yup'
import { isInRanges, toRanges } from '../primitives/media-range.js'

/** The schema that `file()` makes. It has every method of `mixed()`. */
export interface FileSchema<
  Value extends Maybe<File> = File | undefined,
  Context = AnyObject,
  Default = undefined,
  Marks extends Flags = '',
> extends MixedSchema<Value, Context, Default, Marks> {
  /** The most bytes that the file may have. A larger one stops its upload with a 413. */
  maxSize(bytes: number, message?: Message<{ maxSize: number }>): this
  /** The media types that the client may declare for the file, such as `image/png` or `image/*`. */
  types(types: readonly string[], message?: Message<{ types: string }>): this

  default<Given extends Maybe<Value>>(
    value: DefaultThunk<Given, Context>,
  ): FileSchema<Value, Context, Given, ToggleDefault<Marks, Given>>
  defined(message?: Message): FileSchema<Defined<Value>, Context, Default, Marks>
  optional(): FileSchema<Value | undefined, Context, Default, Marks>
  required(message?: Message): FileSchema<NonNullable<Value>, Context, Default, Marks>
  notRequired(): FileSchema<Maybe<Value>, Context, Default, Marks>
  nullable(message?: Message): FileSchema<Value | null, Context, Default, Marks>
  nonNullable(message?: Message): FileSchema<Exclude<Value, null>, Context, Default, Marks>
}

/** The name of the test, and so the `code` of its issue. */
export const MAX_SIZE = 'maxSize'

class YupFile extends MixedSchema<File | undefined> {
  constructor() {
    super({ type: 'file', check: (value): value is File => value instanceof File })
  }

  maxSize(maxSize: number, message: Message = '${path} must be at most ${maxSize} bytes'): this {
    if (typeof maxSize !== 'number' || !(maxSize >= 0)) {
      throw new TypeError(`maxSize() takes a number of bytes from 0, not ${String(maxSize)}.`)
    }
    return this.test({
      name: MAX_SIZE,
      message,
      params: { maxSize },
      exclusive: true,
      test: (value) => !value || value.size <= maxSize,
    })
  }

  types(given: readonly string[], message: Message = '${path} must be of type ${types}'): this {
    const ranges = toRanges('types()', given)
    return this.test({
      name: 'types',
      message,
      params: { types: ranges.join(', ') },
      exclusive: true,
      test: (value) => !value || isInRanges(value.type.split(';')[0]!.trim(), ranges),
    })
  }
}

/**
 * A Yup schema for an uploaded file, whose value is a standard `File`.
 *
 * @example
 * Form({ avatar: file().maxSize(2_000_000).types(['image/*']).required() })
 */
export function file(): FileSchema {
  return new YupFile() as unknown as FileSchema
}
