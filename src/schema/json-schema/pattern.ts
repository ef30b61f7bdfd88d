// JSON Schema has no flags, and validators read a pattern as if it had `u`.

// An escape, a class, the start of a named group, or one character.
const TOKEN = /\\[^]|\[(?:\\[^]|[^\]\\])*\]|\(\?<[^=!][^>]*>|[^]/g
const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz']

/** A pattern that matches what `regex` matches, if one can be written. */
export function patternOf(regex: RegExp): string | undefined {
  const { source, flags, unicode, ignoreCase } = regex
  // These are valid with `u` too, but then mean something else.
  if (!unicode && /\\[pP]|\\u\{|\\u[dD][89a-fA-F]|[\ud800-\udfff]/.test(source)) return undefined
  // Only ASCII has one other case for each letter, and a back-reference has none to write down.
  if (ignoreCase && (unicode || /[^\x20-\x7e]|\\[0-9ckux]|\(\?[ims-]/.test(source)))
    return undefined
  if (flags.includes('v')) return undefined

  const tokens = (source.match(TOKEN) ?? []).map((token) => {
    if (token === '.' && regex.dotAll) return '[\\s\\S]'
    if (token === '^' && regex.multiline) return '(?:^|[\\n\\r\\u2028\\u2029])'
    if (token === '$' && regex.multiline) return '(?=$|[\\n\\r\\u2028\\u2029])'
    const strict = unicode ? token : withStrictEscapes(token)
    return ignoreCase ? inBothCases(strict) : strict
  })
  // The line break that stands for `^` is consumed, which only the pattern's start can afford.
  if (regex.multiline && (regex.sticky || tokens.lastIndexOf('(?:^|[\\n\\r\\u2028\\u2029])') > 0)) {
    return undefined
  }
  const pattern = regex.sticky ? `^(?:${tokens.join('')})` : tokens.join('')
  return compiles(pattern) ? pattern : undefined
}

/** With `u`, `\@` is an error, and so is the dash in `[\w-.]`. */
function withStrictEscapes(token: string): string {
  const inClass = token.startsWith('[')
  const plain = token.replace(/\\([^])/g, (escape, character: string) =>
    /[a-zA-Z\d^$\\.*+?()[\]{}|/]/.test(character) || (inClass && character === '-')
      ? escape
      : character,
  )
  return inClass
    ? plain.replace(/(\\[dswDSW])-(?!\]$)|\\[^]/g, (all, set) => (set ? `${set}\\-` : all))
    : plain
}

function inBothCases(token: string): string {
  if (LETTERS.includes(token)) return `[${token.toUpperCase()}${token.toLowerCase()}]`
  if (!token.startsWith('[')) return token
  const [exact, loose] = [new RegExp(token), new RegExp(token, 'i')]
  const missing = LETTERS.filter((letter) => exact.test(letter) !== loose.test(letter)).join('')
  const ranges = missing
    .replace(LETTERS.slice(0, 26).join(''), 'A-Z')
    .replace(LETTERS.slice(26).join(''), 'a-z')
  return token.replace(/^(\[\^?)(-?)/, (_all, start, dash) => start + ranges + (dash && '\\-'))
}

function compiles(pattern: string): boolean {
  try {
    new RegExp(pattern, 'u')
    return true
  } catch {
    return false
  }
}
