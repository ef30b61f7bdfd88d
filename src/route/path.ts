import { parse, pathToRegexp, TokenData, type Token } from 'path-to-regexp'
import { encodeUrl } from '../reply/headers.js'

/** A piece of a path with no optional group in it. */
export type PathPart =
  | { readonly type: 'text'; readonly value: string }
  | { readonly type: 'param' | 'wildcard'; readonly name: string }

export interface ParsedPath {
  /** One for each choice of optional groups, longest first, without a trailing slash. */
  readonly variants: readonly (readonly PathPart[])[]
  /** The path as it is written, a trailing slash included. */
  readonly tokens: readonly Token[]
  readonly names: readonly string[]
  /** The parameters marked `(int)`. */
  readonly integers: readonly string[]
}

const INTEGER = /\\.|:(?:([$_\p{ID_Start}][$\p{ID_Continue}]*)|"([^"\\]+)")\(int\)/gu

/** Reads Express 5's path syntax, and `:name(int)`. Throws if the path is not valid. */
export function parsePath(path: string): ParsedPath {
  const integers: string[] = []
  const plain = path.replace(INTEGER, (whole, bare?: string, quoted?: string) => {
    const name = bare ?? quoted
    if (name === undefined) return whole
    integers.push(name)
    return `:"${name}"`
  })
  // Clients send `/café` as `/caf%C3%A9`.
  const { tokens } = parse(plain, { encodePath: encodeUrl })
  if (!tokens.every(isSimple)) pathToRegexp(new TokenData(tokens, path)) // throws if ambiguous

  const variants = expand(tokens).map(trimSlash)
  if (variants.some(([first]) => first && (first.type !== 'text' || first.value[0] !== '/'))) {
    throw new TypeError('A path starts with "/".')
  }
  const names = variants[0]!.flatMap((part) => (part.type === 'text' ? [] : [part.name]))
  const repeated = names.find((name, index) => names.indexOf(name) !== index)
  if (repeated !== undefined) throw new TypeError(`Two parameters are named "${repeated}".`)
  if (names.includes('__proto__')) throw new TypeError('A parameter cannot be named "__proto__".')
  return { variants, tokens, names, integers }
}

/** Joins a prefix and a path with no doubled or trailing slash between them. */
export function joinPaths(prefix: string, path: string): string {
  const start = prefix.endsWith('/') ? prefix.slice(0, -1) : prefix
  return (path === '/' ? start : start + path) || '/'
}

/** Throws unless `path` can be joined to a prefix. */
export function assertPathStart(path: unknown): void {
  if (typeof path !== 'string' || !/^(\/|\{\/|$)/.test(path)) {
    throw new TypeError('A path is a string that starts with "/".')
  }
}

function isSimple(token: Token, index: number, tokens: readonly Token[]): boolean {
  return token.type === 'text' || (token.type !== 'group' && tokens[index - 1]?.type === 'text')
}

function expand(tokens: readonly Token[]): PathPart[][] {
  let variants: PathPart[][] = [[]]
  for (const token of tokens) {
    const endings = token.type === 'group' ? [...expand(token.tokens), []] : [[token]]
    variants = variants.flatMap((start) => endings.map((ending) => [...start, ...ending]))
  }
  return variants
}

function trimSlash(parts: PathPart[]): PathPart[] {
  const last = parts.at(-1)
  if (last?.type !== 'text' || !last.value.endsWith('/')) return parts
  const value = last.value.slice(0, -1)
  return value ? [...parts.slice(0, -1), { type: 'text', value }] : parts.slice(0, -1)
}
