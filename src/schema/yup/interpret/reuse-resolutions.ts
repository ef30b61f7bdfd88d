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

export type Chooser = Conditions | LazyDescription | OpaqueDescription

/** What has been chosen for one list of keys. `next` leads on by one more key. */
interface Entry {
  next?: Map<unknown, Entry>
  first?: Description
  reusable?: boolean
}

const MAX_ENTRIES = 1000

export class Resolutions {
  private root: Entry = {}
  private size = 0

  resolve(chooser: Chooser, scope: Scope): Description {
    const constant = 'constant' in chooser ? chooser.constant : undefined
    const references = 'references' in chooser ? chooser.references : undefined
    const values = constant ? [] : references?.map(({ get }) => get(scope))
    if (!values || values.some((value) => Object(value) === value)) return chooser.resolve(scope)

    const entry = this.entryAt(chooser, values)
    if (entry.reusable) return entry.first!
    const resolve = constant ?? chooser.resolve
    if (!entry.first) return (entry.first = resolve(scope))
    if (entry.reusable === false) return resolve(scope)

    // Yup reads the scope's three members for each reference. Any more is a nested `when` or
    // `lazy`, or the user's function, and so something that `values` does not cover.
    let reads = 0
    const second = resolve(
      new Proxy(scope, { get: (target, key) => (reads++, target[key as keyof Scope]) }),
    )
    entry.reusable = reads === 3 * values.length && isAlike(entry.first, second)
    return second
  }

  private entryAt(chooser: Chooser, values: readonly unknown[]): Entry {
    if (this.size > MAX_ENTRIES) [this.root, this.size] = [{}, 0]
    let entry = this.after(this.root, chooser)
    for (const value of values) entry = this.after(entry, value)
    return entry
  }

  private after(entry: Entry, key: unknown): Entry {
    let next = (entry.next ??= new Map<unknown, Entry>()).get(key)
    if (!next) {
      entry.next.set(key, (next = {}))
      this.size++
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
