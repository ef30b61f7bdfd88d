import { decodeText, notValidIn, UTF8 } from '../charset.js'
import { percentDecode } from '../url-encoded.js'
import { malformed } from './body-errors.js'
import { declaredCharset, parseHeaderValue } from './header-value.js'
import type { PartHeaders } from './read-parts.js'

/** What the headers of a part of a form say. */
export interface PartHead {
  readonly name: string
  /** Without folders. Absent unless the part was sent as a file. */
  readonly filename: string | undefined
  /** Without parameters, or `''`. */
  readonly type: string
  readonly charsetLabel: string | undefined
}

const PLAIN_TRANSFER = /^\s*(?:7bit|8bit|binary)\s*$/i
const EXTENDED = /^([^']*)'[^']*'(.*)$/s

export function parsePartHead(headers: PartHeaders, charset: string): PartHead {
  const { type: disposition, parameters } = parseHeaderValue(headers['content-disposition']?.[0])
  const name = disposition === 'form-data' ? textOf(parameters, 'name', charset) : undefined
  if (name === undefined) {
    throw malformed('syntax', 'A part of the form has no "Content-Disposition: form-data; name=".')
  }
  if (!PLAIN_TRANSFER.test(headers['content-transfer-encoding']?.[0] ?? 'binary')) {
    throw malformed(
      'encoding',
      'A part has a Content-Transfer-Encoding. Send its bytes as they are.',
    )
  }
  const content = parseHeaderValue(headers['content-type']?.[0])
  const path = textOf(parameters, 'filename', charset)
  return {
    name,
    filename: path === undefined ? undefined : lastPartOf(path),
    type: content.type,
    charsetLabel: content.parameters.get('charset'),
  }
}

function textOf(
  parameters: ReadonlyMap<string, string>,
  key: string,
  formCharset: string,
): string | undefined {
  const [, label, encoded] = EXTENDED.exec(parameters.get(`${key}*`) ?? '') ?? []
  const plain = parameters.get(key)
  if (encoded === undefined && plain === undefined) return undefined

  const charset = encoded === undefined ? formCharset : (declaredCharset(label) ?? UTF8)
  const text =
    encoded === undefined
      ? // Browsers, curl and fetch escape just these three.
        decodeText(Buffer.from(plain!, 'latin1'), charset)?.replace(/%22|%0D|%0A/g, decodeURI)
      : percentDecode(encoded, charset)
  if (text === undefined) throw malformed('encoding', notValidIn(charset, `The ${key} of a part`))
  return text
}

function lastPartOf(path: string): string {
  if (path.includes('\0')) throw malformed('syntax', 'The filename of a part holds a NUL.')
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
  return name === '.' || name === '..' ? '' : name
}
