const WORDS = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
])

/** Reads the words that forms, queries and headers use for a boolean, in any letter case. */
export function parseBoolean(text: string): boolean | undefined {
  return WORDS.get(text) ?? WORDS.get(text.toLowerCase())
}
