interface Sorted {
  readonly _sortErrors?: unknown
}

/**
 * Whether an object schema was ever given a list of fields, be it empty. Yup's only trace of that
 * is a new way to sort errors. The schema's own class is asked, as there may be two copies of Yup.
 */
export function isShaped(schema: object): boolean {
  let base = schema
  while ('setFields' in Object.getPrototypeOf(base)) base = Object.getPrototypeOf(base) as object
  if (base === schema) return false
  const bare = new (base.constructor as new () => Sorted)()
  return (schema as Sorted)._sortErrors !== bare._sortErrors
}
