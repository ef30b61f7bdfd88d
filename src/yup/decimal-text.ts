const DECIMAL = /^-?\d+(?:\.\d+)?$/

export function isDecimal(value: unknown): value is string {
  return typeof value === 'string' && DECIMAL.test(value)
}

/** The number of digits after the point. */
export function scaleOf(decimal: string): number {
  const point = decimal.indexOf('.')
  return point < 0 ? 0 : decimal.length - point - 1
}

/** Below 0 if `one` is less, 0 if they are equal. It takes linear time, which `BigInt` does not. */
export function compareDecimals(one: string, other: string): number {
  const [ours, theirs] = [signOf(one), signOf(other)]
  if (ours !== theirs) return ours - theirs
  const scale = Math.max(scaleOf(one), scaleOf(other))
  const length = Math.max(one.length, other.length) + scale
  const digits = (text: string) =>
    (text.replace(/[-.]/g, '') + '0'.repeat(scale - scaleOf(text))).padStart(length, '0')
  const [left, right] = [digits(one), digits(other)]
  return left === right ? 0 : left < right ? -ours : ours
}

function signOf(decimal: string): number {
  if (!/[1-9]/.test(decimal)) return 0
  return decimal.startsWith('-') ? -1 : 1
}

const SCIENTIFIC = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,4}))?$/i

/**
 * The text of a number, a bigint or a Decimal, with no exponent, and with zeros added or removed to
 * reach `scale`. Anything else stays as it is.
 */
export function toDecimal(value: unknown, scale = 0): unknown {
  const match = isExact(value) && SCIENTIFIC.exec(String(value))
  if (!match) return value
  const [, sign, whole = '', fraction = '', exponent = 0] = match
  const point = whole.length + Number(exponent)
  const digits = '0'.repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, '0')
  const at = Math.max(point, 1)
  const after = digits.slice(at).replace(/0+$/, '').padEnd(scale, '0')
  return `${sign}${digits.slice(0, at)}${after && `.${after}`}`
}

function isExact(value: unknown): boolean {
  // A larger number may have been rounded already.
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint'
  return !Array.isArray(value) && typeof value.toString === 'function'
}
