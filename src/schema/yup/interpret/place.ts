import type { Description, Scope, YupOptions } from '../describe/description.js'

export type Key = string | number

/** Where a value stands in the whole. */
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

/** The path as Yup writes it in messages: `items[0].qty`. */
export function yupPathTo({ up, key }: Place): string {
  if (!up) return ''
  const parent = yupPathTo(up)
  if (typeof key === 'number') return `${parent}[${key}]`
  if (key!.includes('.')) return `${parent}["${key}"]`
  return parent ? `${parent}.${key}` : key!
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

export function scopeAt(place: Place, value: unknown): Scope {
  return { value, parent: place.up?.content }
}

export function subjectAt(place: Place, value: unknown): YupOptions {
  const from = []
  for (let at: Place | undefined = place; at; at = at.up) {
    const { description, original } = at
    if (description.kind === 'object') from.push({ schema: description.schema, value: original })
  }
  const { key, original: originalValue, up } = place
  return {
    value,
    originalValue,
    path: yupPathTo(place),
    key: key as string,
    index: undefined,
    parent: up?.content,
    from,
    strict: up && true,
    abortEarly: false,
    disableStackTrace: true,
  }
}
