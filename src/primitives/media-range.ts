const RANGE = /^(?:\*\/\*|[\w!#$&^.+-]+\/(?:\*|[\w!#$&^.+-]+))$/

/** Checks the media types that a declaration accepts, and gives them in lower case. */
export function toRanges(name: string, given: readonly string[]): readonly string[] {
  const isRange = (range: unknown): boolean => typeof range === 'string' && RANGE.test(range)
  if (!Array.isArray(given) || given.length === 0 || !given.every(isRange)) {
    throw new TypeError(
      `${name} takes media types such as ["image/png", "text/*"], not ${JSON.stringify(given)}.`,
    )
  }
  return Object.freeze(given.map((range: string) => range.toLowerCase()))
}

/** Whether a type, in lower case and without parameters, is in one of the ranges. */
export function isInRanges(type: string, ranges: readonly string[]): boolean {
  return ranges.some((range) =>
    range.endsWith('/*') ? range === '*/*' || type.startsWith(range.slice(0, -1)) : range === type,
  )
}
