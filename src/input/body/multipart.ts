import type { Exchange } from '../../exchange/exchange.js'
import { DEFAULT_LIMITS, type Limits } from '../../exchange/limits.js'
import { HttpError } from '../../reply/http-error.js'
import { JsonPart } from '../../schema/contract.js'
import type { Slot } from '../../schema/form-slot.js'
import { decodeLosing, decodeText } from '../charset.js'
import { pointerOf, type FieldCollector } from '../field-collector.js'
import { bodyError, tooLarge } from './body-errors.js'
import { isJsonType } from './body-types.js'
import { ChunkList } from './chunk-list.js'
import { declaredCharset } from './header-value.js'
import { decodeJson, parseJson } from './parse-json.js'
import { parsePartHead, type PartHead } from './part-head.js'
import type { PartHeaders, PartSink } from './read-parts.js'
import { Spool } from './spool.js'

/** Turns the parts of a multipart form into its fields and files. */
export class MultipartForm {
  readonly #spool: Spool
  readonly #limits: Limits
  #fileCount = 0
  #textSize = 0

  constructor(
    exchange: Exchange,
    private readonly form: FieldCollector,
    private charset: string,
  ) {
    this.#spool = new Spool(exchange)
    this.#limits = exchange.settings.limits
  }

  open(headers: PartHeaders): PartSink {
    const head = parsePartHead(headers, this.charset)
    const path = this.form.pathOf(head.name)
    const slot = this.form.slotAt(path)
    if (head.fault && slot.takes !== 'nothing') throw head.fault
    return isFile(head, slot) ? this.#openFile(head, path, slot) : this.#openField(head, path, slot)
  }

  #openField(head: PartHead, path: string[], { takes, mayExpand }: Slot): PartSink {
    this.form.countField()
    const isDropped = takes === 'nothing'
    const isCounted = !isDropped && (mayExpand || isJsonType(head.type))
    // Text is held in memory, so a limit that was raised for files does not raise this one.
    const limit = Math.max(this.#limits.body, DEFAULT_LIMITS.multipart)
    const chunks = new ChunkList()
    return {
      write: (chunk) => {
        if ((this.#textSize += chunk.length) > limit) throw tooLarge(limit, "The form's text")
        if (isCounted) this.form.values?.addText(chunk)
        chunks.add(chunk)
      },
      end: () => {
        const bytes = chunks.take()
        if (head.name === '_charset_') {
          this.charset = declaredCharset(bytes.toString()) ?? this.charset
        }
        // The key alone is enough for a schema to drop it or to refuse it.
        if (isDropped) this.form.add(path, '')
        else this.#addField(bytes, head, path)
      },
    }
  }

  #addField(bytes: Buffer, { type, charsetLabel }: PartHead, path: string[]): void {
    const declared = declaredCharset(charsetLabel)
    if (isJsonType(type)) {
      const origin = { name: 'The part', pointer: pointerOf(path), depth: path.length }
      const value = parseJson(decodeJson(bytes, declared, origin), this.#limits, origin)
      return this.form.add(path, new JsonPart(value))
    }
    const charset = declared ?? this.charset
    let text = decodeText(bytes, charset)
    if (text === undefined) {
      this.form.undecodable(path, charset, 'value')
      text = decodeLosing(bytes, charset)
    }
    this.form.checkDepth(path, text)
    this.form.add(path, text)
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
        if (!filename && size === 0) return this.form.countField()
        this.form.add(path, await spooling.end(filename, type))
      },
    }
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
