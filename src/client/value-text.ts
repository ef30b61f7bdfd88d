/** Throws for a value that would not arrive as it was given. */
export function refuse(name: string, reason: string): never {
  throw new TypeError(`Cannot send ${name}: ${reason}.`)
}

/** Whether a value is an array or an object of fields, and not one with a text of its own. */
export function isContainer(value: unknown): value is object {
  return /^\[object (Array|Object)]$/.test({}.toString.call(value)) && !('toJSON' in Object(value))
}

/** The text of one value. A date's is ISO 8601. */
export function textOf(name: string, given: unknown): string {
  const value = (given as Date | undefined)?.toJSON ? (given as Date).toJSON() : given
  const text = String(value)
  const isText = Number.isFinite(value) || ['string', 'boolean', 'bigint'].includes(typeof value)
  if (!isText) refuse(name, `text cannot hold ${given}`)
  if (/\p{Cs}/u.test(text)) refuse(name, 'it is not valid Unicode')
  return text
}

/** The text of one value, or of a list with commas. Only a header's may list more than numbers. */
export function listOf(name: string, value: unknown, isHeader?: boolean): string {
  if (!Array.isArray(value)) return textOf(name, value)
  const items = Array.from(value, (item) => textOf(name, item))
  const fits = isHeader
    ? items.every((item) => /^(?!\s)([^,"]|"[^"]*")+(?<!\s)$/.test(item))
    : value.every(Number.isFinite)
  return (fits && items.join()) || refuse(name, 'a comma-separated list cannot hold it')
}

/** JSON, without the values that `JSON.stringify` would turn into `null` or `{}`. */
export function jsonOf(name: string, root: unknown): string {
  return JSON.stringify(root, function (this: Record<string, unknown>, key, value: unknown) {
    const given = this[key]
    const lost =
      typeof value === 'number'
        ? !isFinite(value)
        : value === null
          ? given instanceof Date
          : typeof value === 'object' && !isContainer(value)
    return lost ? refuse(key ? `"${key}" in ${name}` : name, `JSON cannot hold ${given}`) : value
  })
}

/** Percent-encodes text, and also those of `marks` that `encodeURIComponent` leaves. */
export function encode(text: string, marks = ''): string {
  return encodeURIComponent(text).replace(/[-.!~*'()]/g, (mark) =>
    marks.includes(mark) ? `%${mark.charCodeAt(0).toString(16)}` : mark,
  )
}
