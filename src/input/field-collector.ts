import type { Limits } from '../exchange/limits.js'
import { andThen } from '../primitives/maybe-promise.js'
import { faultsError, type HttpError } from '../reply/http-error.js'
import { Refusal, type Issue, type Reader } from '../schema/contract.js'
import { isDeeperThan } from '../schema/depth.js'
import { slotIn, type Slot } from '../schema/form-slot.js'
import { pointerTo } from '../schema/pointer.js'
import { jsonText } from '../schema/text/json.js'
import type { Schema } from '../schema/types.js'
import { notValidIn } from './charset.js'
import { addFieldAt, pathOf, type Fields } from './field-tree.js'
import type { ValueCount } from './value-count.js'

/** The schemas that will read the fields, and their top-level keys. */
export interface FieldReaders {
  readonly schemas: readonly Schema[]
  readonly names: readonly string[]
}

/**
 * Gathers the fields of a query or a form into a tree, within the limits. What is wrong with a
 * field is thrown as a 400, unless the schemas drop that field anyway.
 */
export class FieldCollector {
  readonly fields: Fields = {}
  #count = 0
  /** Bad bytes in a field that may or may not be dropped. Only the clean value will tell. */
  #doubt: Issue | undefined

  constructor(
    private readonly part: 'query' | 'body',
    private readonly readers: FieldReaders,
    private readonly limits: Limits,
    readonly values?: ValueCount,
  ) {}

  countField(): void {
    const { fields } = this.limits
    if (++this.#count <= fields) return
    const detail = `There are more fields than the limit of ${fields}.`
    throw this.#error({ pointer: '#', code: 'fields', detail })
  }

  /** The keys that a name stands for. */
  pathOf(name: string): string[] {
    const path = pathOf(name, this.readers.names)
    if (path.length === 1 || path.length <= this.limits.depth) return path
    const allowed = path.slice(0, this.limits.depth)
    if (this.slotAt(allowed).takes === 'nothing') return allowed
    throw this.#error(tooDeep(this.limits))
  }

  slotAt(path: readonly string[]): Slot {
    // In the tree, `a[][]` is the same as `a[]`.
    const keys = path.filter((key, index) => key !== '' || path[index - 1] !== '')
    return slotIn(this.readers.schemas, keys)
  }

  add(path: readonly string[], value: unknown): void {
    addFieldAt(this.fields, path, value)
  }

  /** Counts the values in text that its schema may parse or split. */
  countText(path: readonly string[], text: string): void {
    if (!this.values || !/[,[{]/.test(text) || !this.slotAt(path).mayExpand) return
    this.values.addText(Buffer.from(text))
  }

  /** Refuses text that its schema may parse, if it nests too deeply. Count its values first. */
  checkDepth(path: readonly string[], text: string): void {
    const levels = this.limits.depth - path.length
    // Each level takes two characters.
    if (text.length <= 2 * levels || !/^\s*[[{]/.test(text)) return
    const { mayExpand, hasOwnDepth } = this.slotAt(path)
    const json = mayExpand && !hasOwnDepth && jsonText(text, 'form', 'either')
    if (!json || !isDeeperThan(json.value, levels)) return
    throw this.#error({ ...tooDeep(this.limits), pointer: pointerOf(path) })
  }

  /** Tells of bad bytes in a field's name or value, which may go on to be added with U+FFFD. */
  undecodable(path: readonly string[], charset: string, what: 'name' | 'value'): void {
    const { takes, mayDrop } = this.slotAt(path)
    if (takes === 'nothing') return
    const issue = {
      pointer: what === 'name' ? '#' : pointerOf(path),
      code: 'encoding',
      detail: notValidIn(charset, what === 'name' ? "A field's name" : 'The value'),
    }
    if (!mayDrop) throw this.#error(issue)
    this.#doubt ??= issue
  }

  /** What a reader makes of the fields. */
  check(read: Reader, context: object): unknown {
    const doubt = this.#doubt
    if (!doubt) return read(this.fields, context)
    return andThen(read(this.fields, context), (result) => {
      if (result instanceof Refusal || !holdsLostBytes(result, new Set())) return result
      throw this.#error(doubt)
    })
  }

  #error(issue: Issue): HttpError {
    return faultsError(400, this.part, [issue])
  }
}

export function pointerOf(path: readonly string[]): string {
  return pointerTo(path.filter(Boolean))
}

export function tooDeep({ depth }: Limits): Issue {
  const detail = `Values are nested deeper than the limit of ${depth} levels.`
  return { pointer: '#', code: 'depth', detail }
}

/** Whether any text in a value has U+FFFD, which stands for bytes that could not be decoded. */
function holdsLostBytes(value: unknown, seen: Set<object>): boolean {
  if (typeof value === 'string') return value.includes('\uFFFD')
  if (typeof value !== 'object' || value === null || seen.has(value)) return false
  if (ArrayBuffer.isView(value)) return false
  seen.add(value)
  const held = value instanceof Map || value instanceof Set ? [...value] : Object.entries(value)
  return held.flat().some((one) => holdsLostBytes(one, seen))
}
