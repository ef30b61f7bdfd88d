import { isObject } from '../describe/kinds.js'

const IN_ANY_CASE: ProxyHandler<Record<PropertyKey, unknown>> = {
  get: (fields, key) => fields[keyIn(fields, key)],
  has: (fields, key) => keyIn(fields, key) in fields,
}

/** A view of headers in which a field, `from()` or a user's function finds a name in any case. */
export function caseless(value: unknown): unknown {
  return isObject(value) ? new Proxy(value, IN_ANY_CASE) : value
}

function keyIn(fields: object, key: string | symbol): string | symbol {
  if (typeof key === 'symbol' || key in fields) return key
  const lower = key.toLowerCase()
  return Object.keys(fields).find((own) => own.toLowerCase() === lower) ?? key
}
