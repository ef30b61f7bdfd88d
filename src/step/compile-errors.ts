// How a mistake becomes a compile error in words. A mistake is a sentence as a string type, and
// `never` stands for none. The compiler prints up to 380 characters around the sentence, so one of
// under 120 keeps the whole error under 500. A checked call is written
//
//   call<Given, Check = Verdict<MistakeIn<Given>, Given>>(argument: Checked<Given, Check>)
//
// As a type parameter's default the verdict is worked out once. In the argument's own type it would
// be worked out again for every expression of a callback.

import type { Unnamed } from '../schema/types.js'

/**
 * What was `Found`, as the member `is`. In a generic function, where the compiler cannot tell yet,
 * the argument need only be assignable to `Undecided`. That branch is never chosen, but a member of
 * an undecided type takes what the same member of any branch does.
 */
export type Verdict<Found, Undecided> = [Found] extends [never]
  ? NoMistake
  : [Found] extends [unknown]
    ? { is: OneOf<Found> }
    : { is: Undecided }

interface NoMistake {
  is: never
}

/** `Given` if the verdict is no mistake, and else the sentence alone, which keeps the error short. */
export type Checked<Given, Check> = Unnamed<
  (Given & (Check['is' & keyof Check] extends never ? unknown : never)) | Check['is' & keyof Check]
>

/** One member of a union: of a function's overloads, the compiler infers from the last. */
type OneOf<Union> = (Union extends unknown ? (overload: () => Union) => void : never) extends (
  overloads: infer All,
) => void
  ? All extends () => infer Last
    ? Last
    : never
  : never
