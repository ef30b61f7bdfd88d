import { encode, listOf, refuse } from './text.js'
import type { TextFields } from './types.js'

/** Headers from fields and cookies, in which a later value replaces an earlier one. */
export function headersOf(
  fields: readonly (TextFields | undefined)[],
  cookies: readonly (TextFields | undefined)[],
): Headers {
  const headers = new Headers()
  for (const [name, value] of fields.flatMap(definedIn)) {
    const isHttpDate = value instanceof Date && /^if-/i.test(name) && +value
    const text = isHttpDate ? value.toUTCString() : listOf(`headers.${name}`, value)
    if (/^[\t ]|[\t ]$|[^\t -~\x80-\xff]/.test(text)) {
      refuse(`headers.${name}`, 'a header is one line of Latin-1, with no space at its ends')
    }
    headers.set(name, text)
  }
  const pairs = [...new Map(cookies.flatMap(definedIn))].map(([name, value]) =>
    /^[!-:<>-~]+$/.test(name)
      ? `${name}=${encode(listOf(`cookies.${name}`, value))}`
      : refuse(`cookies.${name}`, 'its name is not valid'),
  )
  if (pairs.length) headers.set('cookie', [...pairs, headers.get('cookie') ?? []].flat().join('; '))

  // A browser drops `Cookie`, `Origin` and others without a word.
  const kept = new Request('about:blank', { headers }).headers
  headers.forEach(
    (_, name) => kept.has(name) || refuse(name, 'browsers set this header themselves'),
  )
  return headers
}

function definedIn(fields: TextFields | undefined): [string, unknown][] {
  return Object.entries(fields ?? {}).filter(([, value]) => value !== undefined)
}
