/** Reads through getters, but never finds what every object inherits, such as `constructor`. */
export function fieldOf(value: object, key: string): unknown {
  if (key in Object.prototype && !Object.hasOwn(value, key)) return undefined
  return (value as Record<string, unknown>)[key]
}
