// Yup builds a schema anew for each value under `when` or `lazy`, at far more than the cost of
// checking it. Within one request or reply, a schema that came out the same twice is used again.
import { isDeepStrictEqual } from 'node:util'
import type {
  Conditions,
  Description,
  LazyDescription,
  OpaqueDescription,
  Scope,
} from '../describe/description.js'
import { childrenOf, isFixed } from '../describe/kinds.js'
import { castOptionsAt, scopeAt, type Place } from './place.js'

export type Chooser = Conditions | LazyDescription | OpaqueDescription

/** What has been chosen for one list of keys. `next` leads on by one more key. */
interface Entry {
  next?: Map<unknown, Entry>
  first?: Description
  reusable?: boolean
}

const MAX_ENTRIES = 1000

/** Yup's `Condition.resolve` reads `value`, `parent` and `context` of its options for each. */
const READS_PER_REFERENCE = 3

export class Resolutions {
  private root: Entry = {}
  private size = 0

  constructor(private readonly context: object | undefined) {}

  resolve(chooser: Chooser, place: Place, value: unknown): Description {
    const constant = 'constant' in chooser ? chooser.constant : undefined
    const entry = constant ? this.after(this.root, chooser) : this.entryFor(chooser, place, value)
    if (entry?.reusable) return entry.first!

    const resolve = constant ?? chooser.resolve
    const options = castOptionsAt(place, value, this.context)
    if (!entry || entry.reusable === false) return resolve(options)
    if (!entry.first) return (entry.first = resolve(options))

    // Any more reads than Yup's own are those of a nested `when` or `lazy`, or of the user's
    // function, and so of something that the entry's keys do not cover.
    let reads = 0
    const second = resolve(
      new Proxy(options, { get: (target, key) => (reads++, target[key as keyof Scope]) }),
    )
    const references = 'references' in chooser ? chooser.references.length : 0
    entry.reusable = reads === READS_PER_REFERENCE * references && isAlike(entry.first, second)
    return second
  }

  /** The entry for the values that a `when` reads, unless one is an object and so unlikely to recur. */
  private entryFor(chooser: Chooser, place: Place, value: unknown): Entry | undefined {
    if (!('references' in chooser)) return undefined
    const scope = scopeAt(place, value, this.context)
    let entry = this.after(this.root, chooser)
    for (const { get, target } of chooser.references) {
      const key = get(scope)
      if (Object(key) === key && target !== 'context') return undefined
      entry = this.after(entry, key)
    }
    return entry
  }

  private after(entry: Entry, key: unknown): Entry {
    let next = (entry.next ??= new Map<unknown, Entry>()).get(key)
    if (!next) {
      entry.next.set(key, (next = {}))
      if (++this.size > MAX_ENTRIES) [this.root, this.size] = [{}, 0]
    }
    return next
  }
}

/** False if either has something to itself, as `default(randomUUID())` or a new closure gives. */
function isAlike(one: Description, other: Description): boolean {
  if (one === other) return true
  if (!isFixed(one) || !isFixed(other) || one.kind !== other.kind) return false
  if (!one.ownParts || !isDeepStrictEqual(one.ownParts(), other.ownParts?.())) return false
  const [ours, theirs] = [childrenOf(one), childrenOf(other)]
  return ours.length === theirs.length && ours.every((child, at) => isAlike(child, theirs[at]!))
}
