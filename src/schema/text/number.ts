const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

/** Reads a finite decimal number, and nothing else: no spaces, hexadecimal or `Infinity`. */
export function parseNumber(text: string): number | undefined {
  const small = parseDigits(text)
  if (small !== undefined) return small
  if (!DECIMAL.test(text)) return undefined
  const number = Number(text)
  return Number.isFinite(number) ? number : undefined
}

/** The usual case, ids and counts, at a fraction of the cost. Any 15 digits are exact. */
function parseDigits(text: string): number | undefined {
  if (text.length === 0 || text.length > 15) return undefined
  let number = 0
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30
    if (digit < 0 || digit > 9) return undefined
    number = number * 10 + digit
  }
  return number
}
