import type { Internals } from './internals.js'

export const NEEDED_VERSION = 'yupera needs Yup 1.5 or later'

/**
 * Whether an object schema was ever given a list of fields, be it empty. Yup's only trace of that
 * is a new way to sort errors. The schema's own class is asked, as there may be two copies of Yup.
 */
export function isShaped(schema: object): boolean {
  let base = schema
  while ('setFields' in Object.getPrototypeOf(base)) base = Object.getPrototypeOf(base) as object
  const bare = base === schema ? undefined : new (base.constructor as new () => Internals)()
  if (bare?._sortErrors) return (schema as Internals)._sortErrors !== bare._sortErrors
  throw new TypeError(
    `${NEEDED_VERSION}. With this one it cannot tell pick([]), which sends no field, from object(), which sends all.`,
  )
}
