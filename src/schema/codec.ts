import { object, type ObjectShape } from 'yup'
import type { FieldNames, Reader, Source, Writer } from './contract.js'
import {
  standardFieldNames,
  standardIsCostly,
  standardReader,
  standardWriter,
} from './standard/codec.js'
import type { Schema } from './types.js'
import { yupIsCostly, yupReader, yupWriter } from './yup/codec.js'
import { isYupRef, isYupSchema } from './yup/describe/internals.js'
import { yupFieldNames, yupFilePath, yupHasDefault } from './yup/describe/peek.js'
import { yupWarnings } from './yup/describe/warnings.js'

const readers = new WeakMap<object, Partial<Record<Source, Reader>>>()
const writers = new WeakMap<object, Writer>()

/** The reader of a schema for one source. The first call compiles it. */
export function readerOf(given: Schema, source: Source): Reader {
  const schema = toSchema(given)
  let bySource = readers.get(schema)
  if (!bySource) readers.set(schema, (bySource = {}))
  return (bySource[source] ??= (isYupSchema(schema) ? yupReader : standardReader)(schema, source))
}

/** The writer of a schema. The first call compiles it. */
export function writerOf(given: Schema): Writer {
  const schema = toSchema(given)
  let writer = writers.get(schema)
  if (!writer)
    writers.set(schema, (writer = (isYupSchema(schema) ? yupWriter : standardWriter)(schema)))
  return writer
}

export function fieldNamesOf(given: Schema): FieldNames {
  const schema = toSchema(given)
  return (isYupSchema(schema) ? yupFieldNames : standardFieldNames)(schema)
}

/** Whether checking costs more for each value than compiled code does. Ask once, at a request. */
export function isCostly(given: Schema): boolean {
  const schema = toSchema(given)
  return (isYupSchema(schema) ? yupIsCostly : standardIsCostly)(schema)
}

/** The keys that lead to a `file()`. Another library's lazy parts cannot be walked this early. */
export function filePathOf(given: Schema): readonly string[] | undefined {
  const schema = toSchema(given)
  return isYupSchema(schema) ? yupFilePath(schema) : undefined
}

/** Whether what the schema gives for no value is a default, not an object that Yup built from `{}`. */
export function givesDefault(given: Schema): boolean {
  const schema = toSchema(given)
  return !isYupSchema(schema) || yupHasDefault(schema)
}

/**
 * The mistakes that show in a schema while its route is built, as sentences. It throws for a reply
 * of which it cannot tell which fields may be sent.
 */
export function schemaWarningsOf(given: Schema, use: 'input' | 'reply'): readonly string[] {
  const schema = toSchema(given)
  return isYupSchema(schema) ? yupWarnings(schema, use === 'reply') : []
}

const shorthands = new WeakMap<object, Schema>()

/** Turns a plain object of Yup fields into `object(fields)`, and lets other schemas through. */
export function toSchema(schema: Schema): Schema {
  if (isYupSchema(schema) || isStandard(schema)) return schema
  let built = shorthands.get(schema)
  if (!built) shorthands.set(schema, (built = object(fieldsOf(schema))))
  return built
}

// ArkType's schemas are functions.
function isStandard(schema: unknown): boolean {
  return Object(schema) === schema && '~standard' in (schema as object)
}

function fieldsOf(given: unknown): ObjectShape {
  const expected = 'Expected a Yup schema, a plain object of Yup fields or a Standard Schema'
  if (typeof given === 'function') {
    throw new TypeError(`${expected}, but got a function. Call it: string(), not string.`)
  }
  if (typeof given !== 'object' || given === null || Array.isArray(given) || isYupRef(given)) {
    throw new TypeError(`${expected}, but got ${nameOf(given)}.`)
  }
  const prototype: unknown = Object.getPrototypeOf(given)
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) {
    throw new TypeError(`${expected}, but got an instance of ${given.constructor.name}.`)
  }
  for (const [key, field] of Object.entries(given)) {
    if (isYupSchema(field) || isYupRef(field)) continue
    throw new TypeError(`${expected}, but the field "${key}" is ${nameOf(field)}.`)
  }
  return given as ObjectShape
}

function nameOf(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  if (isYupRef(value)) return 'a reference'
  if (isStandard(value)) return "another library's schema: use that library's object schema"
  if (Array.isArray(value)) return 'an array'
  return typeof value === 'object' ? 'an object: wrap it in object()' : `a ${typeof value}`
}
