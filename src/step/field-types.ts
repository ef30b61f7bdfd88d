// Where a value's type departs from the type of a schema, its `Shape`. A path is written `a.b`.

/** A value that has no fields of its own to compare. */
type Opaque = string | number | bigint | boolean | null | undefined | Date | Blob

type KeysOf<Shape> = Shape extends unknown ? keyof Shape : never
type At<Shape, Key> = Shape extends unknown ? Shape[Key & keyof Shape] : never
type ItemOf<Shape> = At<Extract<Shape, readonly unknown[]>, number>
type Or<Found, Otherwise> = [Found] extends [never] ? Otherwise : Found

/** The members of a union whose tags agree with `Value`, or all of them if none does. */
type Members<Value, Shape> = Or<
  Shape extends unknown ? ([Value & Shape] extends [never] ? never : Shape) : never,
  Shape
>

/** The paths of the fields that `Value` has and `Shape` lacks. Methods are not fields. */
export type ExtraField<Value, Shape, Depth extends 0[] = []> = Depth['length'] extends 12
  ? never
  : unknown extends Value | Shape
    ? never
    : Value extends Opaque
      ? never
      : Value extends readonly (infer Item)[]
        ? ExtraField<Item, ItemOf<Shape>, [...Depth, 0]>
        : Value extends ReadonlyMap<unknown, infer Item>
          ? ExtraField<Item, At<Exclude<Shape, Opaque>, string>, [...Depth, 0]>
          : ExtraIn<Value, Members<Value, Exclude<Shape, Opaque>>, [...Depth, 0]>

type ExtraIn<Value, Shape, Depth extends 0[]> = [KeysOf<Shape>] extends [never]
  ? never
  : {
      [Key in keyof Value & (string | number)]: Value[Key] extends
        ((...args: never) => unknown) | undefined
        ? never
        : Key extends KeysOf<Shape>
          ? `${Key}.${ExtraField<Value[Key], At<Shape, Key>, Depth> & string}`
          : `${Key}`
    }[keyof Value & (string | number)]

/**
 * Why `Value` is not assignable to `Shape`: `{ missing: path }` or `{ wrong: path }` for each field
 * at fault, or `'whole'` if no one field is.
 */
export type WrongField<Value, Shape, Depth extends 0[] = []> = Value extends Shape
  ? never
  : Depth['length'] extends 6
    ? 'whole'
    : Value extends Opaque
      ? 'whole'
      : Or<
          Value extends readonly (infer Item)[]
            ? WrongField<Item, ItemOf<Shape>, [...Depth, 0]>
            : WrongIn<Value, Members<Value, Exclude<Shape, Fieldless>>, [...Depth, 0]>,
          'whole'
        >

/** The members of a `Shape` that an object's fields are not compared with. */
type Fieldless = Opaque | readonly unknown[] | { toJSON: unknown } | ReadonlyMap<unknown, unknown>

type WrongIn<Value, Shape, Depth extends 0[]> = Shape extends unknown
  ? {
      [Key in keyof Shape & string]: Key extends keyof Value
        ? Under<Key, WrongField<Value[Key], Shape[Key], Depth>>
        : {} extends Pick<Shape, Key>
          ? never
          : { missing: Key }
    }[keyof Shape & string]
  : never

type Under<Key extends string, Fault> = Fault extends object
  ? { [Kind in keyof Fault]: `${Key}.${Fault[Kind] & string}` }
  : { wrong: Key }
