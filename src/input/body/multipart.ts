import { HttpError } from '../../reply/http-error.js'
import { JsonPart } from '../../schema/contract.js'
import { pointerTo } from '../../schema/pointer.js'
import { slotIn, type Slot } from '../../schema/form-slot.js'
import type { Schema } from '../../schema/types.js'
import type { Exchange } from '../../exchange/exchange.js'
import { DEFAULT_LIMITS, type Limits } from '../../exchange/limits.js'
import { decodeText } from '../charset.js'
import { addFieldAt, pathOf, tooDeep, tooManyFields, type Fields } from '../field-tree.js'
import { undecodable } from '../url-encoded.js'
import { bodyError, tooLarge } from './body-errors.js'
import { declaredCharset } from './header-value.js'
import { isJsonType } from './body-types.js'
import { decodeJson, parseJson } from './parse-json.js'
import { parsePartHead, type PartHead } from './part-head.js'
import type { PartHeaders, PartSink } from './read-parts.js'
import { Spool } from './spool.js'

/** The schemas that will read a form, and their top-level keys. */
export interface FormReaders {
  readonly schemas: readonly Schema[]
  readonly names: readonly string[]
}

/** Builds the tree of a multipart form's fields from its parts. */
export class MultipartForm {
  readonly fields: Fields = {}
  readonly #spool: Spool
  readonly #limits: Limits
  #fieldCount = 0
  #fileCount = 0
  #textSize = 0

  constructor(
    exchange: Exchange,
    private readonly readers: FormReaders,
    private charset: string,
  ) {
    this.#spool = new Spool(exchange)
    this.#limits = exchange.settings.limits
  }

  open(headers: PartHeaders): PartSink {
    const head = parsePartHead(headers, this.charset)
    const path = pathOf(head.name, this.readers.names)
    if (path.length > this.#limits.depth) throw bodyError(400, tooDeep(this.#limits).issues)
    const slot = slotIn(this.readers.schemas, path)
    return isFile(head, slot) ? this.#openFile(head, path, slot) : this.#openField(head, path, slot)
  }

  #openField(head: PartHead, path: string[], { takes }: Slot): PartSink {
    this.#countField()
    // Text is held in memory, so a limit that was raised for files does not raise this one.
    const limit = Math.max(this.#limits.body, DEFAULT_LIMITS.multipart)
    const chunks: Buffer[] = []
    return {
      write: (chunk) => {
        if ((this.#textSize += chunk.length) > limit) throw tooLarge(limit, "The form's text")
        chunks.push(chunk)
      },
      end: () => {
        const bytes = Buffer.concat(chunks)
        if (head.name === '_charset_') {
          this.charset = declaredCharset(bytes.toString()) ?? this.charset
        }
        // The key alone is enough for a schema to drop it or to refuse it.
        const value = takes === 'nothing' ? '' : this.#decode(bytes, head, path)
        addFieldAt(this.fields, path, value)
      },
    }
  }

  #decode(bytes: Buffer, { type, charsetLabel }: PartHead, path: string[]): string | JsonPart {
    const declared = declaredCharset(charsetLabel)
    if (isJsonType(type)) {
      const pointer = pointerTo(path.filter(Boolean))
      const origin = { name: 'The part', pointer, depth: path.length }
      return new JsonPart(parseJson(decodeJson(bytes, declared, origin), this.#limits, origin))
    }
    const charset = declared ?? this.charset
    const text = decodeText(bytes, charset)
    if (text === undefined) throw bodyError(400, undecodable(path, charset, 'The value').issues)
    return text
  }

  #openFile({ filename = '', type }: PartHead, path: string[], slot: Slot): PartSink {
    const { takes, maxSize } = slot
    const spooling = this.#spool.add()
    let size = 0
    if (filename) this.#countFile()
    return {
      write: (chunk) => {
        if (!filename && size === 0) this.#countFile()
        size += chunk.length
        if (maxSize && size > maxSize.bytes) {
          throw bodyError(413, [maxSize.issue(new File([], filename, { type }))])
        }
        // Where no file is wanted, an empty one is enough for a schema to drop it or to refuse it.
        return takes === 'file' || takes === 'any' ? spooling.write(chunk) : undefined
      },
      end: async () => {
        // This is how a browser sends a file input that was left empty.
        if (!filename && size === 0) return this.#countField()
        addFieldAt(this.fields, path, await spooling.end(filename, type))
      },
    }
  }

  #countField(): void {
    if (++this.#fieldCount <= this.#limits.fields) return
    throw bodyError(400, tooManyFields(this.#limits).issues)
  }

  #countFile(): void {
    if (++this.#fileCount <= this.#limits.files) return
    throw new HttpError(413, `There are more files than the limit of ${this.#limits.files}.`)
  }
}

function isFile({ filename, type }: PartHead, { takes }: Slot): boolean {
  const isBytes = type !== '' && type !== 'text/plain'
  if (takes === 'file') return filename !== undefined || isBytes
  if (filename === undefined) return takes !== 'value' && type === 'application/octet-stream'
  // `FormData` can give a part a type only as a Blob, which it names "blob".
  return !(isJsonType(type) && (takes === 'value' || filename === 'blob'))
}
