// V8 leaves the position out of some of its messages, and puts the text itself in.
const SPACE = /[ \t\n\r]*/y
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y
// eslint-disable-next-line no-control-regex -- JSON forbids these in a string
const CHARACTERS = /[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y

/** Says where text that `JSON.parse` has refused goes wrong. */
export function describeFault(text: string): string {
  const position = faultIn(text)
  let [line, lineStart] = [1, 0]
  for (let index = 0; index < position; index++) {
    if (text[index] !== '\n') continue
    line++
    lineStart = index + 1
  }
  const what = position < text.length ? 'unexpected character' : 'unexpected end'
  return `${what} at position ${position} (line ${line}, column ${position - lineStart + 1})`
}

function faultIn(text: string): number {
  let at = 0
  const match = (pattern: RegExp): boolean => {
    pattern.lastIndex = at
    if (!pattern.test(text)) return false
    at = pattern.lastIndex
    return true
  }
  const skipSpace = (): boolean => text.charCodeAt(at) <= 0x20 && match(SPACE)
  const take = (character: string): boolean => {
    skipSpace()
    return text[at] === character && ++at > 0
  }
  const restOfString = (): boolean => {
    while (match(CHARACTERS));
    return text[at] === '"' && ++at > 0
  }

  const closers: string[] = []
  for (;;) {
    if (closers.at(-1) === '}' && !(take('"') && restOfString() && take(':'))) return at
    const closer = take('{') ? '}' : take('[') ? ']' : undefined
    if (closer && !take(closer)) {
      closers.push(closer)
      continue
    }
    if (!closer && !(take('"') ? restOfString() : match(SCALAR))) return at
    while (closers.length > 0 && take(closers.at(-1)!)) closers.pop()
    skipSpace()
    if (closers.length === 0 || !take(',')) return at
  }
}
