import type { Choice } from './choice.js'
import type { Dice } from './dice.js'

/** Proposes values of one type, the best first. Those that break the schema are dropped later. */
export interface Scalars {
  ordinary(choice: Choice, dice: Dice, name: string): Iterable<unknown>
  edges(choice: Choice, dice: Dice): unknown[]
  random(choice: Choice, dice: Dice): Iterable<unknown>
}

/** The keys that lead to a value in a request, such as `['body', 'items', 0, 'qty']`. */
export type Path = readonly (string | number)[]
