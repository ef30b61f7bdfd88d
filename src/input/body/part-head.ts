import type { HttpError } from '../../reply/http-error.js'
import { charsetNamed, decodeLosing, decodeText, notValidIn, UTF8 } from '../charset.js'
import { percentDecode } from '../url-encoded.js'
import { malformed, unsupportedCharset } from './body-errors.js'
import { parseHeaderValue } from './header-value.js'
import type { PartHeaders } from './read-parts.js'

/** What the headers of a part of a form say. */
export interface PartHead {
  readonly name: string
  /** Without folders. Absent unless the part was sent as a file. */
  readonly filename: string | undefined
  /** Without parameters, or `''`. */
  readonly type: string
  readonly charsetLabel: string | undefined
  /** Why the part cannot be read, which matters only if a schema wants it. */
  readonly fault: HttpError | undefined
}

const PLAIN_TRANSFER = /^\s*(?:7bit|8bit|binary)\s*$/i
const EXTENDED = /^([^']*)'[^']*'(.*)$/s

export function parsePartHead(headers: PartHeaders, formCharset: string): PartHead {
  const { type: disposition, parameters } = parseHeaderValue(headers.get('content-disposition'))
  let fault: HttpError | undefined

  function decoded(key: string, bytes: Buffer, charset: string): string {
    const text = decodeText(bytes, charset)
    if (text !== undefined) return text
    fault ??= malformed('encoding', notValidIn(charset, `The ${key} of a part`))
    return decodeLosing(bytes, charset)
  }

  function textOf(key: string): string | undefined {
    const [, label, encoded] = EXTENDED.exec(parameters.get(`${key}*`) ?? '') ?? []
    if (encoded !== undefined) {
      const charset = label ? charsetNamed(label) : UTF8
      if (!charset) fault ??= unsupportedCharset(label!)
      return decoded(key, percentDecode(encoded), charset ?? UTF8)
    }
    const plain = parameters.get(key)
    if (plain === undefined) return undefined
    // Browsers, curl and fetch escape just these three.
    return decoded(key, Buffer.from(plain, 'latin1'), formCharset).replace(
      /%22|%0D|%0A/g,
      decodeURI,
    )
  }

  const name = disposition === 'form-data' ? textOf('name') : undefined
  if (name === undefined) {
    throw malformed('syntax', 'A part of the form has no "Content-Disposition: form-data; name=".')
  }
  if (!PLAIN_TRANSFER.test(headers.get('content-transfer-encoding') ?? 'binary')) {
    const detail = 'A part has a Content-Transfer-Encoding. Send its bytes as they are.'
    fault ??= malformed('encoding', detail)
  }
  const path = textOf('filename')
  if (path?.includes('\0')) fault ??= malformed('syntax', 'The filename of a part holds a NUL.')
  const content = parseHeaderValue(headers.get('content-type'))
  return {
    name,
    filename: path === undefined ? undefined : lastPartOf(path),
    type: content.type,
    charsetLabel: content.parameters.get('charset'),
    fault,
  }
}

function lastPartOf(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
  return name === '.' || name === '..' ? '' : name
}
