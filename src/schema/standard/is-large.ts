const LARGE = 10_000
// A library may spell out the path in the message of each fault.
const PATH_LENGTH_PER_VALUE = 100
// A schema may parse JSON text and check what it holds, as in `[{},{},{}]`.
const TEXT_LENGTH_PER_VALUE = 3
const JSON_TEXT = /^\s*[[{]/
// JSON this short cannot weigh `LARGE`. At worst, half of it is a key, and the other half 500 values
// that weigh 11 each.
const NEVER_LARGE = 2000

/** How many items of a list in large input may have their asynchronous checks under way. */
export const AT_ONCE = 100

/** Whether input could have so many faults, or such long ones, that a list of all would be slow. */
export function isLarge(value: unknown, textLength = Infinity): boolean {
  return textLength > NEVER_LARGE && weightOf(value, 0, LARGE) >= LARGE
}

/** About how many values there are. Counting ends at `enough`. */
function weightOf(value: unknown, pathLength: number, enough: number): number {
  let weight = 1 + Math.floor(pathLength / PATH_LENGTH_PER_VALUE)
  if (typeof value === 'string') {
    const hidesValues = value.length > LARGE && JSON_TEXT.test(value)
    return hidesValues ? weight + Math.floor(value.length / TEXT_LENGTH_PER_VALUE) : weight
  }
  if (typeof value !== 'object' || value === null) return weight
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length && weight < enough; at++) {
      weight += weightOf(value[at], pathLength + 1, enough - weight)
    }
    return weight
  }
  for (const key in value) {
    if (weight >= enough) break
    weight += weightOf(value[key as keyof object], pathLength + key.length + 1, enough - weight)
  }
  return weight
}
