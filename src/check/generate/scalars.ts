import type { Choice } from './choice.js'
import type { Dice } from './dice.js'
import { numbers } from './number-samples.js'
import { strings } from './string-samples.js'
import type { Scalars } from './types.js'
import { uploads } from './uploads.js'

function oneOf(valuesOf: (choice: Choice) => unknown[]): Scalars {
  return {
    ordinary: valuesOf,
    edges: valuesOf,
    random: (choice, dice) => dice.rotate(valuesOf(choice)),
  }
}

const isText = (value: unknown): boolean => typeof value === 'string'

const BY_TYPE: Partial<Record<Choice['type'], Scalars>> = {
  string: strings,
  number: numbers,
  integer: numbers,
  boolean: oneOf(() => [true, false]),
  null: oneOf(() => [null]),
  // Strings first: of a list such as `[1, 'a']`, only they arrive unchanged in a query.
  listed: oneOf(({ listed }) => [
    ...listed.filter(isText),
    ...listed.filter((one) => !isText(one)),
  ]),
}

function scalarsOf(choice: Choice): Scalars {
  const isFile = choice.type === 'string' && choice.all('format').includes('binary')
  return isFile ? uploads : BY_TYPE[choice.type]!
}

function firstFit(choice: Choice, candidates: Iterable<unknown>): unknown {
  for (const candidate of candidates) if (choice.fits(candidate)) return candidate
  return undefined
}

/** A value that a real client might send for the field `name`, or undefined if none is found. */
export function ordinaryScalar(choice: Choice, dice: Dice, name: string): unknown {
  return firstFit(choice, scalarsOf(choice).ordinary(choice, dice, name))
}

/** The valid values that code most often forgets. */
export function scalarEdges(choice: Choice, dice: Dice): unknown[] {
  return [...new Set(scalarsOf(choice).edges(choice, dice))].filter((value) => choice.fits(value))
}

/** Any valid value. Many are ordinary, so that a request with many fields still gets through. */
export function randomScalar(choice: Choice, dice: Dice, name: string): unknown {
  let value: unknown
  if (dice.oneIn(6)) value = firstFit(choice, dice.rotate(scalarsOf(choice).edges(choice, dice)))
  else if (!dice.oneIn(3)) value = firstFit(choice, scalarsOf(choice).random(choice, dice))
  return value === undefined ? ordinaryScalar(choice, dice, name) : value
}
