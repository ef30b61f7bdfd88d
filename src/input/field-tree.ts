// The fields of a query or a form. `a[0]` makes an object, as `a[b]` does: only the schema knows
// whether a list was meant.

export type Fields = Record<string, unknown>

const BRACKETS = /^(?:\[[^[\]]*\])+$/
const LAST_INDEX = 2 ** 32 - 2

/** The keys that a name stands for: `a[b][]` is `['a', 'b', '']`. A declared name stays whole. */
export function pathOf(name: string, declared: readonly string[]): string[] {
  let start = name.indexOf('[')
  if (start <= 0 || declared.includes(name)) return [name]
  for (const key of declared) {
    if (key.length > start && name[key.length] === '[' && name.startsWith(key)) start = key.length
  }
  if (!BRACKETS.test(name.slice(start))) return [name]
  return [name.slice(0, start), ...name.slice(start + 1, -1).split('][')]
}

/** Adds a value under a key. One that is repeated makes a list. */
function addField(fields: Fields, key: string, value: unknown): void {
  if (!Object.hasOwn(fields, key)) return set(fields, key, value)
  const earlier = fields[key]
  if (Array.isArray(earlier)) earlier.push(value)
  else set(fields, key, [earlier, value])
}

/** Adds a value at a path. A name that is used for both a value and an object gets a list of both. */
export function addFieldAt(root: Fields, path: readonly string[], value: unknown): void {
  let fields = root
  for (let index = 0; ;) {
    const key = path[index++]!
    const appends = path[index] === ''
    while (path[index] === '') index++
    if (appends && !Object.hasOwn(fields, key)) set(fields, key, [])
    const next = path[index]
    if (next === undefined) return addField(fields, key, value)

    const held = Object.hasOwn(fields, key) ? fields[key] : undefined
    const last: unknown = Array.isArray(held) ? held.at(-1) : held
    // In `a[][x]=1&a[][y]=2&a[][x]=3`, a key that comes again starts the next item.
    const continues = isBranch(last) && !(appends && holds(last, path.slice(index)))
    const branch = continues ? last : branchFor(next)
    if (!continues) addField(fields, key, branch)
    fields = branch
  }
}

function set(fields: Fields, key: string, value: unknown): void {
  if (key !== '__proto__') fields[key] = value
  else Object.defineProperty(fields, key, { value, enumerable: true, writable: true })
}

export function isBranch(value: unknown): value is Fields {
  return typeof value === 'object' && Object.getPrototypeOf(value ?? 0) === Object.prototype
}

function holds(fields: unknown, path: readonly string[]): boolean {
  for (const key of path) {
    if (!isBranch(fields) || !Object.hasOwn(fields, key)) return false
    fields = fields[key]
  }
  return true
}

function branchFor(key: string): Fields {
  const branch: Fields = {}
  // V8 would make room for every index below this one, unless it has seen a far larger one.
  if (Number(key) > 16) {
    branch[LAST_INDEX] = undefined
    delete branch[LAST_INDEX]
  }
  return branch
}
