// The media types that a body has, and those that steps take.
import type { IncomingMessage } from 'node:http'
import { isInRanges } from '../../primitives/media-range.js'
import type { InputDeclaration } from '../../step/declarations.js'
import { parseHeaderValue, type HeaderValue } from './header-value.js'

export const URL_ENCODED = 'application/x-www-form-urlencoded'
export const MULTIPART = 'multipart/form-data'

export type FormType = typeof URL_ENCODED | typeof MULTIPART

/** What `Form` takes unless it is given a `type`. Only then is its list this very array. */
export const FORM_TYPES: readonly string[] = Object.freeze([URL_ENCODED, MULTIPART])

/** The same for `Body`, which then takes the types that end in `+json` too. */
export const JSON_TYPES: readonly string[] = Object.freeze(['application/json'])

const PLAIN_JSON = parseHeaderValue('application/json')
// RFC 9110 lets a server take bytes that have no type as this one.
const UNTYPED = parseHeaderValue('application/octet-stream')

export function contentTypeOf({ headers }: IncomingMessage): HeaderValue {
  const header = headers['content-type']
  if (header === 'application/json' || header === 'application/json; charset=utf-8') {
    return PLAIN_JSON
  }
  const parsed = parseHeaderValue(header)
  return parsed.type ? parsed : UNTYPED
}

export function isJsonType(type: string): boolean {
  return type === 'application/json' || /^application\/[\w.+-]+\+json$/.test(type)
}

export function takesType(types: readonly string[], type: string): boolean {
  return types === JSON_TYPES ? isJsonType(type) : isInRanges(type, types)
}

/** Warns of a route whose steps each want another kind of body. */
export function bodyWarnings(inputs: readonly InputDeclaration[]): string[] {
  const lists = inputs.flatMap(({ types }) => (types ? [types] : []))
  const suitsAll = (type: string): boolean => lists.every((types) => takesType(types, type))
  if (lists.length === 0 || lists.flat().some(suitsAll)) return []
  return [
    'No media type suits all the steps that read the body, so every body is a 415. To take JSON ' +
      `or a form, use one step: Body(schema, { type: ['application/json', '${URL_ENCODED}'] }).`,
  ]
}
