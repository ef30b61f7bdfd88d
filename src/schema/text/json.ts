import { JsonPart, type Source } from '../contract.js'

const OPENINGS = { object: /^\s*\{/, array: /^\s*\[/, either: /^\s*[[{]/ }

/**
 * Reads a field of a query or a form as JSON, where its schema wants an object or an array. Gives
 * `undefined` for any other value, which is then read as text. The step that read the request has
 * already held the text to the limits on depth and values.
 */
export function jsonText(
  value: unknown,
  source: Source | 'output',
  wanted: keyof typeof OPENINGS,
): JsonPart | undefined {
  const isField = typeof value === 'string' && (source === 'query' || source === 'form')
  if (!isField || !OPENINGS[wanted].test(value)) return undefined
  try {
    // This takes off a byte-order mark too.
    return new JsonPart(JSON.parse(value.trimStart()))
  } catch {
    // `tags=[draft]` is a list of one tag.
    return undefined
  }
}
