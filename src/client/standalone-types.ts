import type { Same } from '../route/wire-types.js'

/**
 * The same type with no name in it but those that every platform has, so that a declaration of it
 * imports nothing. `Outer` lists the objects and arrays that it stands in, the nearest first.
 * Where a type holds itself, `{ '~up': n }` stands for the one at index `n` of that list.
 */
export type SpelledOut<Value, Outer extends unknown[] = []> = unknown extends Value
  ? unknown
  : Value extends string
    ? IsBranded<Value, string> extends true
      ? string
      : `${Value}`
    : Value extends number
      ? IsBranded<Value, number> extends true
        ? number
        : Numeral<Value>
      : Value extends boolean | bigint | null | undefined | void
        ? Value
        : Value extends Date
          ? Date
          : Value extends File
            ? File
            : Value extends Blob
              ? Blob
              : Container<Value, Outer, Outer, []>

// In place of an object that lies deeper than ten, the compiler would write `any`.
type Container<Value, Outer extends unknown[], Unseen, Seen extends 0[]> = Unseen extends [
  infer Nearest,
  ...infer Rest,
]
  ? Same<Value, Nearest> extends true
    ? { '~up': Seen['length'] }
    : Container<Value, Outer, Rest, [...Seen, 0]>
  : Outer['length'] extends 10
    ? unknown
    : Members<Value, [Value, ...Outer]>

type Members<Value, Outer extends unknown[]> = Value extends readonly unknown[]
  ? Value[number][] extends Value
    ? SpelledOut<Value[number], Outer>[]
    : { [Key in keyof Value]: SpelledOut<Value[Key], Outer> }
  : { [Key in keyof Value as Name<Key>]: SpelledOut<Value[Key], Outer> }

type IsBranded<Value, Base> = keyof Value extends keyof Base ? false : true

// Through text, an enum's member becomes its value.
type Numeral<Value extends number> = `${Value}` extends `${infer Plain extends number}`
  ? Plain
  : number

type Name<Key> = Key extends symbol ? never : SpelledOut<Key>

/** A type that was spelled out, which holds itself again wherever it has a `'~up'`. */
export type Recursive<Value, Outer extends unknown[] = []> = Value extends { '~up': infer Index }
  ? Up<Outer, Index, []>
  : Value extends Date | Blob
    ? Value
    : Value extends unknown[]
      ? Value[number][] extends Value
        ? Recursive<Value[number], [Value, ...Outer]>[]
        : { [Key in keyof Value]: Recursive<Value[Key], [Value, ...Outer]> }
      : Value extends object
        ? { [Key in keyof Value]: Recursive<Value[Key], [Value, ...Outer]> }
        : Value

type Up<Outer, Index, Seen extends 0[]> = Outer extends [infer Nearest, ...infer Rest]
  ? Seen['length'] extends Index
    ? Recursive<Nearest, Rest>
    : Up<Rest, Index, [...Seen, 0]>
  : never
