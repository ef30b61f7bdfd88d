import { Blank, mapLeaves } from './generate/drafts.js'
import { isReference, keysFor } from './names.js'
import type { Input, Target } from './targets.js'

/** Values that belong together, by key: one object of a reply, and what surrounded it. */
export type Thing = ReadonlyMap<string, unknown>

/** Where the values for one request may come from. Each list has the best first. */
interface Sources {
  /** The user's `values`. */
  readonly given: readonly Thing[]
  /** The things that the request is about, if that is settled. */
  readonly about: readonly Thing[]
  readonly others: readonly Thing[]
  /** Values to take only if there is no other. */
  readonly stale: ReadonlySet<unknown>
  /** Whether to fill every field, as a log-in needs, and not only references. */
  readonly everything: boolean
}

interface Found {
  readonly thing: Thing
  readonly key: string
  readonly value: unknown
}

type Test = (found: Found) => boolean

/** The input that a draft stands for, and the known values that it was given. */
export function fillBlanks(
  target: Target,
  draft: unknown,
  sources: Sources,
): { input: Input; used: unknown[] } {
  const { given, stale, everything } = sources
  const blanks = blanksIn(draft)
  const others = everything ? byUse(sources.others, blanks, target) : sources.others
  const about = [...sources.about]
  const filled = new Map<Blank, Found>()

  for (const blank of blanks) {
    const [place] = blank.path
    const taken = [...filled].flatMap(([{ path }, found]) => (path[0] === place ? found : []))
    // Two items of a list must differ, and so must a `from` and a `to`.
    const isFree: Test = ({ key, value }) =>
      !taken.some((one) => one.value === value && (one.key === key || place === 'body'))
    const isFresh: Test = (one) => isFree(one) && !stale.has(one.value)
    const isRelated: Test = (one) => isFree(one) && about.includes(one.thing)

    let found = find(target, blank, given, [isFresh])
    if (!found && (everything || blank.wantsKnown || isReference(blank.path, target.method))) {
      const things = blank.wantsKnown ? target.dice.rotate(others) : [...about, ...others]
      found = find(target, blank, things, [isRelated, isFresh, isFree, () => true])
    }
    found ??= find(target, blank, given, [() => true])
    if (!found) continue
    filled.set(blank, found)
    about.push(found.thing)
  }
  const valueOf = (leaf: unknown): unknown =>
    leaf instanceof Blank ? (filled.get(leaf) ?? leaf).value : leaf
  return {
    input: mapLeaves(draft, valueOf) as Input,
    used: [...filled.values()].map(({ value }) => value),
  }
}

/** The innermost parameter of the path comes first, as its thing knows those that it lies in. */
function blanksIn(draft: unknown): Blank[] {
  const all: Blank[] = []
  mapLeaves(draft, (leaf) => leaf instanceof Blank && all.push(leaf))
  return [...new Set([...all.filter(({ path }) => path[0] === 'path').reverse(), ...all])]
}

/** A valid value under the likeliest key that has one, which passes the earliest test it can. */
function find(
  target: Target,
  blank: Blank,
  things: readonly Thing[],
  tests: Test[],
): Found | undefined {
  if (things.length === 0) return undefined
  for (const key of keysFor(blank.path, target)) {
    const candidates = things.flatMap((thing) =>
      thing.has(key) ? formsOf(thing.get(key)).map((value) => ({ thing, key, value })) : [],
    )
    for (const test of tests) {
      const found = candidates.find(
        (one) => test(one) && target.validator.fits(blank.schema, one.value),
      )
      if (found) return found
    }
  }
  return undefined
}

/** PostgreSQL's `bigint` comes as text, and a plain path parameter takes a number as text. */
export function formsOf(value: unknown): unknown[] {
  if (typeof value === 'number') return [value, String(value)]
  return typeof value === 'string' && /^\d+$/.test(value) ? [value, Number(value)] : [value]
}

/** Puts first the things that fill the most blanks. */
function byUse(things: readonly Thing[], blanks: readonly Blank[], target: Target): Thing[] {
  const wanted = blanks.map(({ path }) => keysFor(path, target))
  const useOf = (thing: Thing): number =>
    wanted.filter((keys) => keys.some((key) => thing.has(key))).length
  const uses = new Map(things.map((thing) => [thing, useOf(thing)]))
  return things.toSorted((one, other) => uses.get(other)! - uses.get(one)!)
}
