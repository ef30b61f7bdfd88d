import { printable, UNPRINTABLE } from './printable.js'
import { REDACTED } from './secrets.js'
import { isJsonType, type WrittenRequest } from './write-request.js'

/** A request as one line for any POSIX shell. A redacted header is read from a variable. */
export function curlOf({ method, url, headers, body }: WrittenRequest, origin: string): string {
  const words = [
    'curl',
    ...(method === 'GET' ? [] : [method === 'HEAD' ? '--head' : `-X ${method}`]),
  ]
  words.push(quoted(origin + url))
  for (const [name, value] of Object.entries(headers)) words.push('-H', headerOf(name, value))
  if (!body) return words.join(' ')

  const text = isJsonType(headers['content-type']!) ? printable(body.toString()) : body.toString()
  const isLine = text.search(UNPRINTABLE) < 0 && Buffer.from(body.toString()).equals(body)
  if (isLine) return [...words, '--data-raw', quoted(text)].join(' ')
  return [printf(body.toString('latin1')), '|', ...words, '--data-binary @-'].join(' ')
}

function headerOf(name: string, value: string): string {
  if (value === REDACTED && /^[a-z][\w-]*$/.test(name)) {
    return `"${name}: $${name.toUpperCase().replaceAll('-', '_')}"`
  }
  // curl leaves out a header that has a colon and no value.
  const line = value ? `${name}: ${value}` : `${name};`
  return /^[ -~]*$/.test(line) ? quoted(line) : `"$(${printf(line)})"`
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`
}

/** A command that prints bytes, given as one character each. */
function printf(bytes: string): string {
  const named: Record<string, string> = { '\r': '\\r', '\n': '\\n' }
  const format = bytes.replace(
    /^-|[^ -~]|['%\\]/g,
    (byte) => named[byte] ?? `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`,
  )
  return `printf '${format}'`
}
