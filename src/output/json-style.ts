import type { JsonStyle } from '../exchange/exchange.js'

/** `JSON.stringify`, as Express's `res.json` does it under the app's settings. */
export function styledJson(value: unknown, style: JsonStyle | undefined): string | undefined {
  if (!style) return JSON.stringify(value)
  const text = JSON.stringify(value, style.replacer, style.spaces) as string | undefined
  return style.escape ? text?.replace(/[<>&]/g, escape) : text
}

/** The same, for the text that a schema has written. */
export function restyled(text: string | undefined, style: JsonStyle): string | undefined {
  return text && styledJson(JSON.parse(text), style)
}

function escape(character: string): string {
  return `\\u00${character.charCodeAt(0).toString(16)}`
}
