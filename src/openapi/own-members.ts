// What `.doc({ openapi })` adds to an operation.
import { asJson } from '../schema/json-schema/notes.js'
import {
  isLibrarySchema,
  isRecord,
  type View,
  type Converter,
} from '../schema/json-schema/types.js'
import type { Operation, Parameter } from './types.js'

const OPPOSITE = { input: 'output', output: 'input' } as const

/** Objects are merged at any depth, and parameters by place and name. All else is replaced. */
export function withMembers(operation: Operation, given: object, convert: Converter): Operation {
  const members = plain(given, 'input', convert) as Partial<Operation>
  const result = merged(operation, members) as Operation
  if (!Array.isArray(members.parameters)) return result
  const parameters = new Map<unknown, Parameter>()
  for (const one of [...(operation.parameters ?? []), ...members.parameters]) {
    const key = one.name === undefined ? one : `${one.in} ${one.name}`
    parameters.set(key, merged(parameters.get(key), one) as Parameter)
  }
  return { ...result, parameters: [...parameters.values()] }
}

function merged(base: unknown, added: unknown): unknown {
  if (!isRecord(base) || !isRecord(added)) return added
  const changes = Object.entries(added).map(([key, value]) => [
    key,
    key === 'schema' ? value : merged(base[key], value),
  ])
  return { ...base, ...Object.fromEntries(changes) }
}

/** JSON, with libraries' schemas converted. In a callback, the server is the one that asks. */
function plain(value: unknown, view: View, convert: Converter): unknown {
  if (isLibrarySchema(value)) return convert(value, view)
  if (Array.isArray(value)) return value.map((item) => plain(item, view, convert))
  if (!isRecord(value) || typeof value.toJSON === 'function') return asJson(value)
  const entries = Object.entries(value).map(([key, inner]) => {
    const turns = key === 'responses' || key === 'callbacks'
    return [key, plain(inner, turns ? OPPOSITE[view] : view, convert)]
  })
  return Object.fromEntries(entries)
}
