import { Blank, isFields, mapLeaves } from './generate/drafts.js'
import { isReference, keyOf, keysFor, nounOf, WRAPPERS } from './names.js'
import { isParameter, type Input, type Target } from './targets.js'
import { isScalar } from './validator.js'

/** Values that belong together, by key: one object of a reply, and what surrounded it. */
export type Thing = ReadonlyMap<string, unknown>

export interface Reuse {
  /**
   * Which thing to take. `same` is what the route last succeeded with, and `unused` the oldest that
   * it has not tried. A list is the things of one exchange.
   */
  readonly pick: 'same' | 'unused' | 'newest' | 'any' | readonly Thing[]
  /** Whether to fill every field, as a log-in needs, and not only references. */
  readonly everything?: boolean
}

/** The things kept from one route, and from one array. */
const MOST = 100

/** The values that exist, from the user and from replies. */
export class KnownValues {
  readonly #given: Thing[]
  /** By their JSON, oldest first. */
  readonly #things = new Map<string, Thing>()
  readonly #bySource = new Map<Target, string[]>()
  readonly #last = new Map<Target, Thing[]>()
  readonly #tried = new Map<Target, Set<unknown>>()

  constructor(values: object = {}) {
    this.#given = Object.entries(values).flatMap(([name, given]) =>
      [given].flat().map((value) => {
        return new Map([[keyOf(name), value instanceof Date ? value.toJSON() : value]])
      }),
    )
  }

  /** Keeps the values of a successful exchange, and returns them. */
  learn(target: Target, input: Input, reply: unknown): Thing[] {
    const noun = nounOf(target)
    const around = new Map<string, unknown>()
    for (const sent of thingsIn(input.body, noun, new Map()).reverse()) {
      for (const [key, value] of sent) around.set(key, value)
    }
    for (const [name, value] of Object.entries(input.path ?? {})) {
      for (const key of [keysFor(['path', name], target)[0]!, keyOf(name)]) around.set(key, value)
    }
    const found = thingsIn(reply, noun, around)
    // A PUT that answers with nothing has still made what its path names.
    const things = found.length > 0 || target.method === 'GET' ? found : [around]
    this.#last.set(target, things)

    const own = this.#bySource.get(target) ?? []
    this.#bySource.set(target, own)
    for (const thing of things) {
      const id = JSON.stringify([...thing])
      if (this.#things.has(id)) continue
      this.#things.set(id, thing)
      // The first, which hold the boundaries, and the newest are kept.
      if (own.push(id) > MOST) this.#things.delete(own.splice(MOST * 0.75, 1)[0]!)
    }
    return things
  }

  /** Drops what a DELETE has removed. */
  forget(target: Target, input: Input): void {
    if (!isParameter(target.segments.at(-1))) return
    const [name, value] = Object.entries(input.path ?? {}).at(-1)!
    // The last of these is a bare `id`, which things of another kind may share.
    const keys = keysFor(['path', name], target).filter((key) => key !== 'id')
    for (const [id, thing] of this.#things) {
      if (keys.some((key) => String(thing.get(key)) === String(value))) this.#things.delete(id)
    }
  }

  /** The input that a draft stands for, with known values in its blanks. */
  fill(target: Target, draft: unknown, { pick, everything }: Reuse): Input {
    const all = new Set<Blank>()
    mapLeaves(draft, (leaf) => leaf instanceof Blank && all.add(leaf))
    // The innermost thing of a path comes first, as it knows those that it lies in.
    const blanks = new Set([...[...all].filter(({ path }) => path[0] === 'path').reverse(), ...all])
    const tried = this.#tried.get(target) ?? new Set()
    this.#tried.set(target, tried)
    const last = pick === 'same' ? this.#last.get(target) : undefined
    const chosen = [...(typeof pick === 'object' ? pick : (last ?? []))]
    const others = this.#inOrder(target, pick)
    if (everything)
      sortByUse(
        others,
        [...blanks].map(({ path }) => keysFor(path, target)),
      )

    const filled = new Map<Blank, Found>()
    for (const blank of blanks) {
      const isWanted = everything || blank.wantsKnown || isReference(blank.path, target.method)
      const keys = keysFor(blank.path, target)
      // Two items of a list must differ, and so must a `from` and a `to`.
      const taken = [...filled]
        .filter(([{ path }]) => path[0] === blank.path[0])
        .map(([, one]) => one)
      const isFree = ({ key, value }: Found): boolean =>
        !taken.some((one) => one.value === value && (one.key === key || blank.path[0] === 'body'))
      const isNew = (one: Found): boolean => isFree(one) && !tried.has(one.value)
      const search = (things: readonly Thing[], ...tests: ((one: Found) => boolean)[]) =>
        find(things, keys, blank, target, tests)

      // A read that follows a write is of what was written, whatever the user gave.
      const given = typeof pick === 'object' && isWanted ? [] : target.dice.rotate(this.#given)
      let found = pick === 'unused' ? search(given, isNew) : search(given, isFree, () => true)
      if (isWanted) {
        const pool = blank.wantsKnown ? target.dice.rotate(others) : [...chosen, ...others]
        const isChosen = (one: Found): boolean => isFree(one) && chosen.includes(one.thing)
        found ??= search(pool, isChosen, ...(pick === 'unused' ? [isNew] : []), isFree, () => true)
      }
      found ??= search(this.#given, () => true)
      if (!found) continue
      filled.set(blank, found)
      chosen.push(found.thing)
    }
    for (const { value } of filled.values()) tried.add(value)
    return mapLeaves(draft, (leaf) =>
      leaf instanceof Blank ? (filled.get(leaf) ?? leaf).value : leaf,
    ) as Input
  }

  #inOrder({ dice }: Target, pick: Reuse['pick']): Thing[] {
    const things = [...this.#things.values()]
    if (pick === 'any') return dice.rotate(things)
    return pick === 'unused' ? things : things.reverse()
  }
}

interface Found {
  readonly thing: Thing
  readonly key: string
  readonly value: unknown
}

/** A valid value under the likeliest key that has one, which passes the earliest test it can. */
function find(
  things: readonly Thing[],
  keys: readonly string[],
  { schema }: Blank,
  { validator }: Target,
  tests: readonly ((found: Found) => boolean)[],
): Found | undefined {
  for (const key of keys) {
    const holders = things.filter((thing) => thing.has(key))
    for (const test of tests) {
      for (const thing of holders) {
        const known = thing.get(key)
        // PostgreSQL's `bigint` comes as text, and a path takes a number as text.
        const converted =
          typeof known === 'number'
            ? String(known)
            : /^\d+$/.test(`${known}`)
              ? Number(known)
              : known
        const value = [known, converted].find(
          (one) => test({ thing, key, value: one }) && validator.fits(schema, one),
        )
        if (value !== undefined) return { thing, key, value }
      }
    }
  }
  return undefined
}

/** Puts first the things that fill the most blanks. */
function sortByUse(things: Thing[], blanks: readonly (readonly string[])[]): void {
  const useOf = (thing: Thing): number =>
    blanks.filter((keys) => keys.some((key) => thing.has(key))).length
  const uses = new Map(things.map((thing) => [thing, useOf(thing)]))
  things.sort((one, other) => uses.get(other)! - uses.get(one)!)
}

/** Each object in a value that has a scalar, outermost first. `noun` says what the value is. */
function thingsIn(value: unknown, noun: string, around: Thing): Thing[] {
  if (Array.isArray(value)) {
    return value.slice(0, MOST).flatMap((item) => thingsIn(item, noun, around))
  }
  if (isScalar(value)) return [new Map([...around, [noun, value]])]
  if (!isFields(value)) return []
  const fields = Object.entries(value).map(([name, field]) => [keyOf(name), field] as const)
  const own = fields.filter(([, field]) => isScalar(field) && String(field).length <= 500)
  const thing = new Map([
    ...around,
    ...own,
    ...own.map(([key, field]) => [noun + key, field] as const),
  ])
  const inner = fields
    .filter(([, field]) => !isScalar(field))
    .flatMap(([key, field]) => thingsIn(field, WRAPPERS.includes(key) ? noun : key, thing))
  return own.length > 0 ? [thing, ...inner] : inner
}
