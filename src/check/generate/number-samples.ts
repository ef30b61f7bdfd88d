import fc from 'fast-check'
import type { Choice } from './choice.js'
import type { Scalars } from './types.js'

// Where SQL's integer types, dates from numbers and JavaScript's own precision end.
const WHOLE = [0, 1, -1, 2 ** 15, 2 ** 31 - 1, 2 ** 31, -(2 ** 31) - 1, 2 ** 53 - 1, 1 - 2 ** 53]
const FRACTIONS = [0.5, 19.99, 1.005, 1e-7, Number.MIN_VALUE, Number.MAX_VALUE] // prettier-ignore

export const numbers: Scalars = {
  ordinary(choice, dice, name) {
    const [least, most] = boundsOf(choice)
    // A number that names something is likely to be unique. Any other may be an amount in stock.
    const usual = 1 + dice.below(/(id|code|number)$/i.test(name) ? 30_000 : 3)
    return stepped(choice, [usual, least + usual - 1, least, most, (least + most) / 2])
  },

  edges(choice) {
    return stepped(choice, [...boundsOf(choice), ...WHOLE, ...FRACTIONS])
  },

  random(choice, dice) {
    const [min, max] = boundsOf(choice).map((bound) =>
      Math.min(Math.max(bound, Number.MIN_SAFE_INTEGER), Number.MAX_SAFE_INTEGER),
    ) as [number, number]
    if (min > max) return []
    const small = dice.below(10_000) / (choice.type === 'integer' ? 1 : 100)
    const between = min + (max - min) * (dice.below(2 ** 32) / 2 ** 32)
    const any = dice.draw(fc.double({ min, max, noNaN: true }))
    return stepped(choice, dice.rotate([dice.below(100), small, between, ...any]))
  },
}

/** The least and the most that are allowed, which may be infinite. */
function boundsOf(choice: Choice): [number, number] {
  const inside = (bound: number, direction: 1 | -1): number => {
    if (choice.type === 'integer') return direction * (Math.floor(direction * bound) + 1)
    return bound + direction * Math.max(1e-9, Math.abs(bound) * 1e-12)
  }
  const all = (keyword: string): number[] => choice.all<number>(keyword)
  return [
    Math.max(...all('minimum'), ...all('exclusiveMinimum').map((bound) => inside(bound, 1))),
    Math.min(...all('maximum'), ...all('exclusiveMaximum').map((bound) => inside(bound, -1))),
  ]
}

/** For each number, the nearest on either side that are whole, or multiples, where they must be. */
function stepped(choice: Choice, values: readonly number[]): number[] {
  const isWhole = choice.type === 'integer'
  const [step = isWhole ? 1 : 0] = choice.all<number>('multipleOf')
  const times = (count: number): number =>
    Number.isInteger(step) ? count * step : Number((count * step).toPrecision(15))
  return values
    .flatMap((value) =>
      step ? [Math.ceil(value / step), Math.floor(value / step)].map(times) : value,
    )
    .filter(isWhole ? Number.isSafeInteger : Number.isFinite)
    .map((value) => value || 0)
}
