import type { Same } from '../route/wire-types.js'

/**
 * The same type with no name in it but those that every platform has, so that a declaration of it
 * imports nothing. `Outer` lists the objects that it stands in.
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
              : CanSpell<Value, Outer> extends true
                ? Members<Value, [...Outer, Value]>
                : unknown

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

// In place of an object that holds itself, or that lies deeper than ten, the compiler writes `any`.
type CanSpell<Value, Outer extends unknown[]> = Outer['length'] extends 10
  ? false
  : true extends IsAmong<Value, Outer[number]>
    ? false
    : true

type IsAmong<Value, Others> = Others extends unknown ? Same<Value, Others> : never
