import type { CastOptions, Description, Scope, TestOptions } from '../describe/description.js'

type Key = string | number

/** A place is where a value stands in the whole: under which key of which parent. */
export interface Place {
  readonly up: Place | undefined
  readonly key: Key | undefined
  /** Replaced by what `lazy` or `when` chooses. */
  description: Description
  /** The value as it was given. */
  original: unknown
  /** What the values inside it see as their parent: as given at first, and clean in the end. */
  content: unknown
}

export function placeOf(
  up: Place | undefined,
  key: Key | undefined,
  description: Description,
  original: unknown,
): Place {
  return { up, key, description, original, content: original }
}

export function keysTo(place: Place): Key[] {
  const keys: Key[] = []
  for (let at = place; at.up; at = at.up) keys.push(at.key!)
  return keys.reverse()
}

// A record's keys are the sender's, and each issue below a key repeats it.
const MAX_KEY = 100

/** The path as Yup writes it in messages: `items[0].qty`. */
export function yupPathTo({ up, key }: Place): string {
  if (!up) return ''
  const parent = yupPathTo(up)
  if (typeof key === 'number') return `${parent}[${key}]`
  const name = key!.length > MAX_KEY ? `${key!.slice(0, MAX_KEY)}\u2026` : key!
  if (name.includes('.')) return `${parent}["${name}"]`
  return parent ? `${parent}.${name}` : name
}

/** The keys of a path that a test at `place` reported. What they share needs no parsing. */
export function keysOfYupPath(path: string, place: Place): Key[] {
  const own = yupPathTo(place)
  const rest = path.slice(own.length)
  if (place.up && !(path.startsWith(own) && /^(?:$|[.[])/.test(rest))) {
    return keysOfYupPath(path, place.up)
  }
  const keys = [...rest.matchAll(/\["(.*?)"\]|[^.[\]]+/g)].map(([bare, quoted]) => quoted ?? bare)
  return [...keysTo(place), ...keys]
}

/** All that a reference needs. */
export function scopeAt(place: Place, value: unknown, context: unknown): Scope {
  return { value, parent: place.up?.content, context }
}

/** What a transform, a default, `lazy` and `when` get from Yup. */
export function castOptionsAt(place: Place, value: unknown, context: unknown): CastOptions {
  const { up, key, original: originalValue } = place
  let item: Place | undefined = place
  while (item && typeof item.key !== 'number') item = item.up
  return {
    value,
    parent: up?.content,
    context,
    originalValue,
    path: yupPathTo(place),
    key: typeof key === 'string' ? key : undefined,
    index: item?.key as number | undefined,
  }
}

export function testOptionsAt(place: Place, given: unknown, shared: unknown): TestOptions {
  const from = []
  for (let at: Place | undefined = place; at; at = at.up) {
    const { description, original } = at
    if (description.kind === 'object') from.push({ schema: description.schema, value: original })
  }
  // Spelt out, as a spread would cost more than most tests do.
  const { value, parent, context, originalValue, path, key, index } = castOptionsAt(
    place,
    given,
    shared,
  )
  const strict = place.up && true
  return {
    value,
    parent,
    context,
    originalValue,
    path,
    key,
    index,
    from,
    strict,
    abortEarly: false,
    disableStackTrace: true,
  }
}
