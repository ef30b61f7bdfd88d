import type { Source } from '../contract.js'
import { isoText } from '../generate/iso-text.js'

const TIME = String.raw`(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?`
const EXTENDED = new RegExp(
  String.raw`^(\d{4}|[+-]\d{6})(?:-(\d\d)(?:-(\d\d)(?:[T ]${TIME})?)?)?$`,
  'i',
)
const BASIC = new RegExp(String.raw`^(\d{4})(\d\d)(\d\d)(?:T${TIME})?$`, 'i')
const AS_IN_JSON = '2030-12-31T23:59:00.000Z'.length

/** Reads an ISO 8601 date that exists, as UTC if it has no zone. */
export function parseDate(text: string): Date | undefined {
  if (text.length === AS_IN_JSON) {
    // `Date` reads this form quickly, but reads much else too, so the result must give the text back.
    const date = new Date(text)
    if (!Number.isNaN(date.getTime()) && isoText(date) === text) return date
  }
  const match = EXTENDED.exec(text) ?? BASIC.exec(text)
  if (!match) return undefined
  const part = (index: number, absent = 0) => (match[index] ? Number(match[index]) : absent)
  const month = part(2, 1) - 1
  if (part(4) > 23 || part(5) > 59 || part(6) > 59 || part(9) > 23 || part(10) > 59)
    return undefined

  // `Date.UTC` would read the years 0 to 99 as 1900 to 1999.
  const date = new Date(0)
  const midnight = date.setUTCFullYear(part(1), month, part(3, 1))
  if (date.getUTCMonth() !== month) return undefined

  const offset = (match[8] === '-' ? -1 : 1) * (part(9) * 60 + part(10))
  const seconds = (part(4) * 60 + part(5) - offset) * 60 + part(6)
  const milliseconds = match[7] ? Number(match[7].slice(0, 3).padEnd(3, '0')) : 0
  return Number.isNaN(date.setTime(midnight + seconds * 1000 + milliseconds)) ? undefined : date
}

/** Reads a date as `source` carries it: ISO 8601, or in a header also an HTTP date. */
export function parseDateFrom(source: Source, text: string): Date | undefined {
  if (source === 'header') return parseDate(text) ?? parseHttpDate(text)
  return parseDate(restorePlus(source, text))
}

const LOST_PLUS = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?) (\d\d(?::?\d\d)?)$/i

/** Puts back the `+` of a zone offset, which URL decoding turns into a space. */
export function restorePlus(source: Source, text: string): string {
  const decoded = source === 'query' || source === 'form'
  return decoded && text.includes(' ') ? text.replace(LOST_PLUS, '$1+$2') : text
}

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')

// The three forms that RFC 9110 obliges a recipient to read.
const HTTP_DATES = [
  /^\w{3}, (?<day>\d\d) (?<month>\w{3}) (?<year>\d{4}) (?<time>[\d:]{8}) GMT$/,
  /^\w{6,9}, (?<day>\d\d)-(?<month>\w{3})-(?<year>\d\d) (?<time>[\d:]{8}) GMT$/,
  /^\w{3} (?<month>\w{3}) (?<day>[ \d]\d) (?<time>[\d:]{8}) (?<year>\d{4})$/,
]

function parseHttpDate(text: string): Date | undefined {
  const parts = HTTP_DATES.map((form) => form.exec(text)?.groups).find(Boolean)
  if (!parts) return undefined
  const { day = '', month = '', year = '', time } = parts
  const number = String(MONTHS.indexOf(month) + 1).padStart(2, '0')
  return parseDate(`${fullYear(year)}-${number}-${day.replace(' ', '0')}T${time}Z`)
}

/** Two digits mean the latest such year that is at most 50 years ahead. */
function fullYear(year: string): string {
  if (year.length > 2) return year
  const latest = new Date().getUTCFullYear() + 50
  return String(latest - ((latest - Number(year)) % 100))
}
