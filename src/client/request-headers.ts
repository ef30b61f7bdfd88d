import { encode, listOf, refuse } from './value-text.js'
import type { TextFields } from './types.js'

/** Headers from fields and cookies, in which a later value replaces an earlier one. */
export function headersOf(
  fields: readonly (TextFields | undefined)[],
  cookies: readonly (TextFields | undefined)[],
): Headers {
  const headers = new Headers()
  for (const [name, value] of fields.flatMap(definedIn)) {
    const isHttpDate = value instanceof Date && /^if-/i.test(name) && isFinite(+value)
    const text = isHttpDate ? value.toUTCString() : listOf(`headers.${name}`, value, true)
    if (/^[\t ]|[\t ]$|[^\t -~\x80-\xff]/.test(text)) {
      refuse(`headers.${name}`, 'it is not one trimmed line of Latin-1')
    }
    headers.set(name, text)
  }
  const pairs = [...new Map(cookies.flatMap(definedIn))].map(([name, value]) =>
    /[\s;=]/.test(name)
      ? refuse(`cookies.${name}`, 'its name is not valid')
      : `${name}=${encode(listOf(`cookies.${name}`, value))}`,
  )
  if (pairs.length) headers.set('cookie', [...pairs, headers.get('cookie') ?? []].flat().join('; '))
  return headers
}

function definedIn(fields: TextFields | undefined): [string, unknown][] {
  return Object.entries(fields ?? {}).filter(([, value]) => value !== undefined)
}
