const { toJSON } = Date.prototype

/** Whether `isoText` gives what the value's own `toJSON` would. */
export const isPlainDate = (value: unknown): value is Date =>
  value instanceof Date &&
  value.constructor === Date &&
  value.toJSON === toJSON &&
  !Number.isNaN(value.getTime())

const DAY = 86_400_000
const YEAR_10000 = Date.UTC(10_000, 0)
const ZERO = 48
const digit = (number: number, unit: number): number => ZERO + (((number / unit) | 0) % 10)

/** `toISOString`, which V8 formats through `printf`, in a fraction of the time. */
export function isoText(date: Date): string {
  const time = date.getTime()
  if (time < 0 || time >= YEAR_10000) return date.toISOString()
  const days = Math.floor(time / DAY)
  const { year, month, day } = calendarDay(days)
  const milli = (time - days * DAY) | 0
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

const DAYS_FROM_MARCH_0000_TO_1970 = 719_468
const DAYS_IN_400_YEARS = 146_097
const DAYS_IN_4_YEARS = 1461
/** From March on, every five months have this many days. */
const DAYS_IN_5_MONTHS = 153

/**
 * The UTC date of a day since 1970, by Neri and Schneider's Euclidean affine functions. A `Date`'s
 * own getters each call into C++. Years begin in March here, so that a leap day is the last of one.
 */
function calendarDay(days: number): { year: number; month: number; day: number } {
  const quarters = 4 * (days + DAYS_FROM_MARCH_0000_TO_1970) + 3
  const century = (quarters / DAYS_IN_400_YEARS) | 0
  const inCentury = (quarters % DAYS_IN_400_YEARS) | 3
  const year = 100 * century + ((inCentury / DAYS_IN_4_YEARS) | 0)
  const fifths = 5 * ((inCentury % DAYS_IN_4_YEARS) >> 2) + 2
  const month = ((fifths / DAYS_IN_5_MONTHS) | 0) + 3
  const day = (((fifths % DAYS_IN_5_MONTHS) / 5) | 0) + 1
  return { year: month > 12 ? year + 1 : year, month: month > 12 ? month - 12 : month, day }
}
