// The pieces of JSON text that a compiled writer needs, each equal to `JSON.stringify`'s.

// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /["\\\u0000-\u001f\ud800-\udfff]/

/** A string as it stands between its quotes. */
export function escaped(text: string): string {
  return needsEscape(text) ? JSON.stringify(text).slice(1, -1) : text
}

// Up to this length, a loop ends before a regular expression has started.
const SHORT = 32

function needsEscape(text: string): boolean {
  if (text.length > SHORT) return NEEDS_ESCAPE.test(text)
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at)
    if (unit < 0x20 || unit === 0x22 || unit === 0x5c || (unit >= 0xd800 && unit <= 0xdfff))
      return true
  }
  return false
}

const { toJSON } = Date.prototype

/** Whether `isoText` gives what the value's own `toJSON` would. */
export const isPlainDate = (value: unknown): value is Date =>
  value instanceof Date &&
  value.constructor === Date &&
  value.toJSON === toJSON &&
  !Number.isNaN(value.getTime())

const DAY = 86_400_000
const ZERO = 48
const digit = (number: number, unit: number) => ZERO + (((number / unit) | 0) % 10)

/** `toISOString`, which V8 formats through `printf`, in a fraction of the time. */
export function isoText(date: Date): string {
  const time = date.getTime()
  const year = date.getUTCFullYear()
  if (time < 0 || year > 9999) return date.toISOString()
  const month = date.getUTCMonth() + 1
  const day = date.getUTCDate()
  const milli = (time - Math.floor(time / DAY) * DAY) | 0
  const hour = (milli / 3_600_000) | 0
  const minute = ((milli / 60_000) | 0) % 60
  const second = ((milli / 1000) | 0) % 60
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45,
    digit(month, 10), digit(month, 1), 45, digit(day, 10), digit(day, 1), 84,
    digit(hour, 10), digit(hour, 1), 58, digit(minute, 10), digit(minute, 1), 58,
    digit(second, 10), digit(second, 1), 46, digit(milli, 100), digit(milli, 10), digit(milli, 1), 90,
  )
}
