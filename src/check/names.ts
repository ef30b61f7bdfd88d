// Guesses from names which value of a reply a request needs. A key is a name in lower case, with
// or without the noun that owns it: the `id` of a note is known as `noteid`, and as `id`.
import type { Path } from './generate/types.js'
import { isParameter, type Target } from './targets.js'

function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z\d])([A-Z])/g, '$1 $2').toLowerCase()
  return (spaced.match(/[\p{L}\d]+/gu) ?? []).filter((word) => word !== 'list').map(singular)
}

/** It need not be English, as long as a word and its plural come out the same. */
function singular(word: string): string {
  if (word.length <= 2) return word
  return word
    .replace(/(?<!s)s$/, '')
    .replace(/(ie|y)$/, 'i')
    .replace(/(?<=..)e$/, '')
    .replace(/us$/, 'u')
}

export function keyOf(name: string): string {
  return wordsOf(name).join('')
}

/** Fields that hold a route's own things, and so say nothing of what those are. */
export const WRAPPERS = ['data', 'item', 'result', 'row', 'record', 'node', 'edge', 'body'].map(
  keyOf,
)

const IDENTIFIERS = ['id', 'uuid', 'slug', 'sku'].map(keyOf)
const LABELS = ['username', 'name', 'code', 'key'].map(keyOf)

/** The last fixed segment of a path, or the last before one of its parameters. */
export function nounOf({ segments }: Target, parameter?: string): string {
  const end = segments.findIndex((segment) => segment.includes(`{${parameter}}`))
  const before = end < 0 ? segments : segments.slice(0, end)
  return keyOf(before.findLast((segment) => !isParameter(segment)) ?? '')
}

/** Whether a value must name something that exists for its request to succeed. */
export function isReference(path: Path, method: string): boolean {
  const words = wordsOf(path.findLast((key) => typeof key === 'string') ?? '')
  if (path[0] === 'path') return true
  // A bare `id` at the top of a POST names what it creates.
  const isListed = path.some((key) => typeof key === 'number')
  const isOwn = method === 'POST' && path[0] === 'body' && words.length === 1 && !isListed
  return IDENTIFIERS.includes(words.at(-1)!) && !isOwn
}

/** The keys under which a value for this part of a request may be known, the likeliest first. */
export function keysFor(path: Path, target: Target): string[] {
  const [name = '', parent = ''] = path
    .filter((key) => typeof key === 'string')
    .slice(1)
    .reverse()
  const words = wordsOf(name)
  const key = words.join('')
  const isNamed = parent && !WRAPPERS.includes(keyOf(parent))
  const noun = isNamed ? keyOf(parent) : nounOf(target, path[0] === 'path' ? name : undefined)
  // `fromAccountId` may be an `accountId`, and `parentId` the `id` of the route's own noun.
  const endings = words.map((_, index) => words.slice(index).join(''))
  const last = endings.pop() ?? ''
  const own = [...(endings.length === 0 ? [noun + key] : []), ...endings]
  if (IDENTIFIERS.includes(last)) return [...own, noun + last, last]
  // `author` may be an author's `username`, and `/teams/:team` a team's `slug`.
  const owners = path[0] === 'path' ? [key, noun] : [key]
  const identified = owners.flatMap((owner) =>
    [...IDENTIFIERS, ...LABELS].map((end) => owner + end),
  )
  return [...own, last, ...identified, ...(path[0] === 'path' ? IDENTIFIERS : [])]
}
