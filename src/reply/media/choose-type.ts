import { contentType } from 'mime-types'
import { isInRanges } from '../../primitives/media-range.js'

/** What a reply says about its type: `stated` by its author, or `guessed` from its name. */
export interface TypeClues {
  readonly stated?: string | undefined
  readonly guessed?: string | undefined
  /** For a body that gives no clue, where no declaration names a type either. */
  readonly fallback?: string | undefined
}

const UNKNOWN = 'application/octet-stream'

/** A media type without its parameters. */
export function essenceOf(type: string): string {
  return type.split(';', 1)[0]!.trim().toLowerCase()
}

/** Whether a type can be sent: it is well formed, and not a range. */
export function isConcrete(type: string): boolean {
  return /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+( *;[\x20-\x7e]*)?$/.test(type)
}

/** Whether a declared type or range, such as `image/*`, covers `type`. */
export function covers(declared: string, type: string): boolean {
  return isInRanges(essenceOf(type), [essenceOf(declared)])
}

/** The `Content-Type` to send. Throws if the declarations allow none. */
export function chooseType(clues: TypeClues, declared: readonly string[]): string {
  const { stated, guessed, fallback = UNKNOWN } = clues
  const type = stated ?? guessed ?? declared.find(isConcrete) ?? fallback
  if (!isConcrete(type)) {
    throw new TypeError(`A reply's type is one such as "text/csv", not ${JSON.stringify(type)}.`)
  }
  const exact = declared.find((one) => essenceOf(one) === essenceOf(type))
  if (exact) return withCharset(stated?.includes(';') ? stated : exact)

  const isCovered = declared.length === 0 || declared.some((one) => covers(one, type))
  // Among several declared types, a guess that fits none is a sign of the wrong file.
  const mayAdopt = stated === undefined && declared.length === 1
  const adopted = mayAdopt ? declared.find(isConcrete) : undefined
  if (adopted || isCovered) return withCharset(adopted ?? type)
  throw new TypeError(`The reply is ${type}, but is declared as ${declared.join(' or ')}.`)
}

function withCharset(type: string): string {
  return /;\s*charset=/i.test(type) ? type : contentType(type) || type
}
