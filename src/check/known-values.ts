import { fillBlanks, formsOf, type Thing } from './fill-blanks.js'
import { isFields } from './generate/drafts.js'
import { keyOf, keysFor, nounOf, WRAPPERS } from './names.js'
import { isParameter, type Input, type Target } from './targets.js'
import { isScalar } from './validator.js'

/**
 * Which thing a request is for. `same` is what its route last succeeded with, and `unused` the
 * oldest that the route has not tried. A list is the things of one exchange.
 */
export type Preference = 'same' | 'unused' | 'newest' | 'any' | readonly Thing[]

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
  fill(target: Target, draft: unknown, pick: Preference, everything = false): Input {
    const { dice } = target
    const tried = this.#tried.get(target) ?? new Set()
    const oldest = [...this.#things.values()]
    const last = pick === 'same' ? this.#last.get(target) : undefined
    const { input, used } = fillBlanks(target, draft, {
      given: dice.rotate(this.#given),
      about: typeof pick === 'object' ? pick : (last ?? []),
      others: pick === 'unused' ? oldest : pick === 'any' ? dice.rotate(oldest) : oldest.reverse(),
      // A read that follows a write is of what was written, whatever the user gave.
      stale: typeof pick === 'object' ? this.#givenValues : pick === 'unused' ? tried : new Set(),
      everything,
    })
    for (const value of used) tried.add(value)
    this.#tried.set(target, tried)
    return input
  }

  get #givenValues(): Set<unknown> {
    return new Set(this.#given.flatMap((thing) => [...thing.values()].flatMap(formsOf)))
  }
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
