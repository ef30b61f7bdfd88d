import { encode, listOf, refuse, textOf } from './value-text.js'

const TOKEN = /\\(.)|([:*])(?:"((?:\\.|[^"])*)"|([$\p{IDC}]+))(\(int\))?|./gsu

/** Puts `params` into a path of Express 5's syntax. */
export function fillPath(path: string, params: object = {}): string {
  const given = new Map(Object.entries(params).filter(([, value]) => value !== undefined))
  const filled: string[] = []
  const tokens = path.matchAll(TOKEN)
  // In `:from-:to`, a value's own `-` must not look like the one between the two.
  const separators = `${path.match(/[:*][^/]*[:*]/g)}`

  function segment(name: string, text: string): string {
    if (/^\.{0,2}$/.test(text)) refuse(name, `a path cannot hold "${text}"`)
    return encode(text, separators)
  }

  function fill(key: string, isWildcard: boolean, isInteger: boolean): string {
    const [name, value] = [`params.${key}`, given.get(key)]
    if (isWildcard) {
      const segments = [value].flat().map((one) => segment(name, textOf(name, one)))
      return segments.join('/') || refuse(name, 'it is empty')
    }
    const text = listOf(name, value)
    if (!isInteger) return segment(name, text)
    return Number.isSafeInteger(value) ? text : refuse(name, 'it is not an integer')
  }

  /** Reads up to the end of a group. Its `shape` is its text with a mark for each parameter. */
  function group(): { text: string; shape: string; used: string[]; missing?: string } {
    let [text, shape, skipped] = ['', '', [] as string[]]
    let missing: string | undefined
    const used: string[] = []
    for (let next; (next = tokens.next().value) && next[0] !== '}';) {
      const [token, escaped, mark, quoted, bare, integer] = next
      if (token === '{') {
        const inner = group()
        if (inner.missing) skipped.push(inner.shape)
        else {
          // The server would give the value to the earlier group.
          if (!skipped.includes(inner.shape)) used.push(...inner.used)
          text += inner.text
        }
        continue
      }
      skipped = []
      shape += mark ? `:${integer}` : token
      const key = bare ?? quoted?.replace(/\\(.)/g, '$1')
      if (key === undefined) text += escaped ?? token
      else if (!given.has(key)) missing ??= key
      else {
        used.push(key)
        filled.push(key)
        text += fill(key, mark === '*', !!integer)
      }
    }
    return { text, shape, used, missing }
  }

  const { text, used, missing } = group()
  if (missing) refuse(`params.${missing}`, 'it is missing')
  const lost = filled.find((key) => !used.includes(key))
  if (lost) refuse(`params.${lost}`, 'another parameter is missing')
  return text || '/'
}
