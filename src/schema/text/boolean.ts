import type { Source } from '../contract.js'

const WORDS = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
])

/** Reads the words that forms, queries and headers use for a boolean, in any letter case. */
export function parseBoolean(text: string): boolean | undefined {
  return WORDS.get(text) ?? WORDS.get(text.toLowerCase())
}

/**
 * Whether a form has sent both a yes and a no, in either order. An unticked checkbox sends nothing,
 * so pages give it a hidden twin that says no, and a ticked one then arrives with its twin.
 */
export function isTickedBox(value: unknown, source: Source | 'output'): boolean {
  if (source !== 'form' || !Array.isArray(value) || value.length !== 2) return false
  const said = value.map((word) => (typeof word === 'string' ? parseBoolean(word) : undefined))
  return said.includes(true) && said.includes(false)
}
