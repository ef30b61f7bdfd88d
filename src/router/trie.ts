import { pathToRegexp, TokenData } from 'path-to-regexp'
import type { PathPart } from '../route/path.js'

/** A segment, or from a wildcard on the whole rest of the path, that needs a pattern. */
interface Pattern<Value> {
  readonly key: string
  readonly regexp: RegExp
  readonly integers: readonly boolean[]
  /** Of two patterns that match, the one with more fixed text wins. */
  readonly weight: number
  readonly node: Trie<Value>
}

/** Picks from the values at one path; `undefined` sends the search on to the next best path. */
type Choose<Value, Found> = (values: Map<string, Value>) => Found | undefined

/**
 * An index of paths, one level a segment, so a search costs the same however many there are.
 * At each level it tries fixed text, an integer, a mixed segment, a parameter, then a wildcard.
 */
export class Trie<Value> {
  readonly values = new Map<string, Value>()
  #fixed: Map<string, Trie<Value>> | undefined
  #integer: Trie<Value> | undefined
  #mixed: Pattern<Value>[] | undefined
  #parameter: Trie<Value> | undefined
  #wildcards: Pattern<Value>[] | undefined

  /** The node for a path, made if it is new. */
  at(parts: readonly PathPart[], integers: readonly string[]): Trie<Value> {
    return this.#descend(segmentsOf(parts), 0, integers)
  }

  #descend(segments: PathPart[][], index: number, integers: readonly string[]): Trie<Value> {
    const parts = segments[index]
    if (!parts) return this
    if (parts.some((part) => part.type === 'wildcard')) {
      const rest = segments.slice(index).flatMap((one, at) => (at ? [SLASH, ...one] : one))
      return patternNode((this.#wildcards ??= []), rest, integers)
    }
    return this.#child(parts, integers).#descend(segments, index + 1, integers)
  }

  #child(parts: PathPart[], integers: readonly string[]): Trie<Value> {
    if (parts.length > 1) return patternNode((this.#mixed ??= []), parts, integers)
    const [part = { type: 'text', value: '' }] = parts
    if (part.type !== 'text') {
      if (integers.includes(part.name)) return (this.#integer ??= new Trie())
      return (this.#parameter ??= new Trie())
    }
    const key = part.value.toLowerCase()
    if (!(this.#fixed ??= new Map()).has(key)) this.#fixed.set(key, new Trie())
    return this.#fixed.get(key)!
  }

  /** Searches `path` from the slash at `from`, and pushes the parameters' raw text on `captured`. */
  find<Found>(
    path: string,
    from: number,
    captured: string[],
    choose: Choose<Value, Found>,
  ): Found | undefined {
    if (from >= path.length) return choose(this.values)
    let end = path.indexOf('/', from + 1)
    if (end < 0) end = path.length
    const segment = path.slice(from + 1, end)
    const mark = captured.length

    const fixed = this.#fixed?.get(segment) ?? this.#fixed?.get(lowerAscii(segment))
    let found = fixed?.find(path, end, captured, choose)
    if (found !== undefined) return found

    if (this.#integer && isInteger(segment)) {
      captured.push(segment)
      if ((found = this.#integer.find(path, end, captured, choose)) !== undefined) return found
      captured.length = mark
    }
    if (this.#mixed && (found = search(this.#mixed, path, from, end, captured, choose)))
      return found
    if (this.#parameter && segment !== '') {
      captured.push(segment)
      if ((found = this.#parameter.find(path, end, captured, choose)) !== undefined) return found
      captured.length = mark
    }
    return this.#wildcards && search(this.#wildcards, path, from, path.length, captured, choose)
  }
}

const SLASH: PathPart = { type: 'text', value: '/' }

/** `toLowerCase` would take the Kelvin sign for a `k`, which no guard's pattern does. */
function lowerAscii(text: string): string {
  return text.includes('\u212a') ? text : text.toLowerCase()
}

function isInteger(text: string): boolean {
  return /^-?\d+$/.test(text) && Number.isSafeInteger(Number(text))
}

function segmentsOf(parts: readonly PathPart[]): PathPart[][] {
  const segments: PathPart[][] = []
  for (const part of parts) {
    if (part.type !== 'text') {
      segments.at(-1)!.push(part)
      continue
    }
    part.value.split('/').forEach((text, index) => {
      if (index > 0) segments.push([])
      if (text === '') return
      const segment = segments.at(-1)!
      const last = segment.at(-1)
      if (last?.type === 'text') segment.pop()
      segment.push({ type: 'text', value: last?.type === 'text' ? last.value + text : text })
    })
  }
  return segments
}

function patternNode<Value>(
  patterns: Pattern<Value>[],
  parts: PathPart[],
  integerNames: readonly string[],
): Trie<Value> {
  const { regexp, keys } = pathToRegexp(new TokenData(parts), { trailing: false })
  const integers = keys.map(({ name }) => integerNames.includes(name))
  const key = `${regexp.source.toLowerCase()} ${integers.join()}`
  const known = patterns.find((pattern) => pattern.key === key)
  if (known) return known.node

  const text = parts.map((part) => (part.type === 'text' ? part.value : '')).join('')
  const weight = text.length + integers.filter(Boolean).length / 2
  const node = new Trie<Value>()
  patterns.push({ key, regexp, integers, weight, node })
  patterns.sort((one, other) => other.weight - one.weight)
  return node
}

function search<Value, Found>(
  patterns: readonly Pattern<Value>[],
  path: string,
  from: number,
  end: number,
  captured: string[],
  choose: Choose<Value, Found>,
): Found | undefined {
  const mark = captured.length
  for (const { regexp, integers, node } of patterns) {
    const values = regexp.exec(path.slice(from + 1, end))?.slice(1)
    if (!values || values.some((value, index) => integers[index] && !isInteger(value))) continue
    captured.push(...values)
    const found = node.find(path, end, captured, choose)
    if (found !== undefined) return found
    captured.length = mark
  }
  return undefined
}
