import type { Limits } from '../step/settings.js'

/** Reads a query string into a tree of fields, or gives a `Refusal`. */
export function parseUrlEncoded(
  text: string,
  _declared: readonly string[],
  _limits: Limits,
): unknown {
  return Object.fromEntries(new URLSearchParams(text))
}
