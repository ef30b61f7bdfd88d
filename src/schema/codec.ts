import { object, type AnySchema, type ObjectShape, type ValidationError } from 'yup'
import { OutputError, Refusal } from './contract.js'
import type { FieldNames, Reader, Source, Writer } from './contract.js'
import { pointerTo } from './pointer.js'
import type { Schema } from './types.js'
import { isYupRef, isYupSchema, yupFieldNames } from './yup/describe.js'

const shorthands = new WeakMap<object, Schema>()

/** Turns a plain object of Yup fields into `object(fields)`, and lets other schemas through. */
export function toSchema(schema: Schema): Schema {
  if (isYupSchema(schema as unknown) || isStandard(schema)) return schema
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

export function readerOf(schema: Schema, _source: Source): Reader {
  return (value) =>
    (toSchema(schema) as AnySchema)
      .validate(value, { abortEarly: false, stripUnknown: true })
      .catch(
        (error: ValidationError) =>
          new Refusal(
            error.inner.map(({ path, type, message }) => ({
              pointer: pointerTo(path?.match(/[^.[\]]+/g) ?? []),
              code: type ?? 'custom',
              detail: message,
            })),
          ),
      )
}

export function writerOf(schema: Schema): Writer {
  return async (value) => {
    const clean = await readerOf(schema, 'json')(value)
    if (clean instanceof Refusal) throw new OutputError(clean.issues[0]?.detail)
    return JSON.stringify(clean)
  }
}

export function fieldNamesOf(schema: Schema): FieldNames {
  return yupFieldNames(toSchema(schema))
}
