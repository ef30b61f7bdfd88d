const DAY = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/
const DAY_IN_MS = 86_400_000

/** Whether a value is `YYYY-MM-DD` for a day that exists. */
export function isDay(value: unknown): value is string {
  if (typeof value !== 'string' || !DAY.test(value)) return false
  const [month, day] = [twoDigitsAt(value, 5), twoDigitsAt(value, 8)]
  if (day <= 28) return true
  if (month !== 2) return day <= 30 || ![4, 6, 9, 11].includes(month)
  const year = Number(value.slice(0, 4))
  return day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)
}

function twoDigitsAt(text: string, index: number): number {
  return (text.charCodeAt(index) - 48) * 10 + text.charCodeAt(index + 1) - 48
}

const MIDNIGHT = /^(.{10})(?:$|T00:00:00(?:\.0+)?(?:$|[Z+-]))/

/**
 * The day of a date at UTC or local midnight. Any other moment is on two days, depending on who
 * asks, and stays as it is.
 */
export function toDay(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof Date) return dayOfDate(value) ?? value
  // Day.js, Luxon and Temporal give ISO 8601 here.
  const text: unknown = (value as { toJSON?: () => unknown }).toJSON?.call?.(value)
  if (typeof text !== 'string' || !isDay(text.slice(0, 10))) return value
  return MIDNIGHT.exec(text)?.[1] ?? dayOfDate(new Date(text)) ?? value
}

function dayOfDate(date: Date): string | undefined {
  if (date.getTime() % DAY_IN_MS === 0) {
    return written(date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate())
  }
  // Where the clocks go forward at midnight, this is the day's first moment all the same.
  if (new Date(date).setHours(0, 0, 0, 0) !== date.getTime()) return undefined
  return written(date.getFullYear(), date.getMonth(), date.getDate())
}

function written(year: number, month: number, day: number): string {
  const padded = (number: number, length: number) => String(number).padStart(length, '0')
  return `${padded(year, 4)}-${padded(month + 1, 2)}-${padded(day, 2)}`
}
