// Replacements for the formats that Yup gets wrong.
import { parseDate } from '../../text/date.js'

const UUID =
  /^(?:[\da-f]{8}-[\da-f]{4}-[1-8][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}|0{8}(?:-0{4}){3}-0{12}|f{8}(?:-f{4}){3}-f{12})$/i

/** Every version of RFC 9562, with its nil and max values. Yup stops at version 5. */
export function isUuid(text: string): boolean {
  return UUID.test(text)
}

/** Yup checks only that the digits are there. */
export function isDateTime(text: string, shape: RegExp): boolean {
  return shape.test(text) && parseDate(text) !== undefined
}

const letter = String.raw`a-z\u00A0-\uD7FF\uF900-\uFDCF\uFDF0-\uFFEF`
const unreserved = String.raw`${letter}\d\-._~`
const run = (extra: string) => String.raw`(?:[${unreserved}!$&'()*+,;=:${extra}]|%[\da-f]{2})*`
const octet = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`

// Yup repeats a label that may itself hold dots, which is exponential. This is the same language:
// a letter or digit first, a letter last, and somewhere a dot that joins a label to a letter.
const name = String.raw`(?=[${unreserved}]*?[${letter}\d]\.[${letter}])[${letter}\d][${unreserved}]*(?<=[${letter}]\.?)`

const URL = new RegExp(
  String.raw`^(?:(?:https?|ftp):)?//(?:${run('')}@)?(?:${octet}(?:\.${octet}){3}|${name})(?::\d*)?` +
    String.raw`(?:/(?!/)${run('@/')})?(?:\?${run(String.raw`@/?\uE000-\uF8FF`)})?(?:#${run('@/?')})?$`,
  'i',
)

/** Gives the verdict of Yup's `url()`, in linear time. */
export function isUrl(text: string): boolean {
  return URL.test(text)
}
