import {
  boolean,
  mixed,
  number,
  string,
  type BooleanSchema,
  type NumberSchema,
  type Schema,
  type StringSchema,
} from 'yup'

/**
 * That string, number or boolean, and required.
 *
 * @example
 * object({ kind: literal('cat'), version: literal(2) })
 */
export function literal<const Value extends string>(value: Value): StringSchema<Value>
export function literal<const Value extends number>(value: Value): NumberSchema<Value>
export function literal<const Value extends boolean>(value: Value): BooleanSchema<Value>
export function literal(value: unknown): Schema {
  const listed = baseOf(value).oneOf([value]) as Schema
  // That of `mixed()`, as a string's own `required()` would refuse `literal('')`.
  const required = mixed.prototype.required.call(listed) as Schema
  return required.clone({ literal: true } as object)
}

function baseOf(value: unknown): Schema {
  if (typeof value === 'string') return string()
  if (typeof value === 'boolean') return boolean()
  if (Number.isFinite(value)) return number()
  throw new TypeError(
    `literal() takes a string, a finite number or a boolean, not ${String(value)}.`,
  )
}
