// The steps that parse a body and check it against a schema.
import type { Exchange } from '../../exchange/exchange.js'
import { andThen } from '../../primitives/maybe-promise.js'
import type { Reply } from '../../reply/types.js'
import { filePathOf, givesDefault, isCostly, toSchema } from '../../schema/codec.js'
import { Refusal } from '../../schema/contract.js'
import type { AcceptedBody, Parsed, Schema } from '../../schema/types.js'
import type { Step } from '../../step/types.js'
import { MAX_SIZE } from '../../yup/file.js'
import { inputStep, lazyReader } from '../input-step.js'
import { ValueCount } from '../value-count.js'
import { bodyError } from './body-errors.js'
import { limitOf, typesOf, type BodyOptions } from './body-options.js'
import { hasBody, keepChecked, Preparsed, readBody, refuseUnlessEmpty } from './body-source.js'
import {
  contentTypeOf,
  FORM_TYPES,
  JSON_TYPES,
  MULTIPART,
  takesType,
  type FormType,
} from './body-types.js'
import { readForm } from './form-fields.js'
import { parseJsonBody } from './json-body.js'

/**
 * Checks a JSON body, and adds it as `body`. Any other type is a 415, so a form on another site
 * cannot post to it. `type` lists the types to take instead: a form's is read as a form, and any
 * other as JSON.
 *
 * @example
 * route.post('/users').use(Body({ name: string().required() }, { limit: 10_000 }))
 */
export function Body<Shape extends Schema, Type extends string = never>(
  shape: Shape,
  options: BodyOptions<Type> = {},
): Step<
  {},
  { body: Parsed<Shape> },
  [Type] extends [never]
    ? { body: AcceptedBody<Shape> }
    : { body: AcceptedBody<Shape>; type: Type },
  Reply.Invalid
> {
  return schemaStep('Body', toSchema(shape), typesOf('Body', options, JSON_TYPES), options)
}

/**
 * Checks a URL-encoded or multipart form, and adds it as `body`. Its files can be read until the
 * request is over. `type` takes only one of the two kinds.
 *
 * @example
 * route.post('/avatars').use(Form({ title: string(), image: file().maxSize(2e6).required() }))
 */
export function Form<Shape extends Schema, Type extends FormType = never>(
  shape: Shape,
  options: BodyOptions<Type> = {},
): Step<
  {},
  { body: Parsed<Shape> },
  [Type] extends [never]
    ? { form: AcceptedBody<Shape> }
    : { form: AcceptedBody<Shape>; type: Type },
  Reply.Invalid
> {
  const types = typesOf('Form', options, FORM_TYPES)
  if (!types.every((type) => FORM_TYPES.includes(type))) {
    throw new TypeError(`The type of Form() is ${FORM_TYPES.join(' or ')}. For others, use Body().`)
  }
  return schemaStep('Form', toSchema(shape), types, options)
}

const MISSING = new Refusal([
  { pointer: '#', code: 'required', detail: 'The request must have a body.' },
])

function schemaStep(
  name: 'Body' | 'Form',
  schema: Schema,
  types: readonly string[],
  options: BodyOptions,
): never {
  if (!takesType(types, MULTIPART)) refuseFiles(name, schema)
  const limit = limitOf(name, options)
  const [checkJson, checkForm] = [lazyReader(schema, 'json'), lazyReader(schema, 'form')]
  let costly: boolean | undefined

  function read(exchange: Exchange, context: object): unknown {
    const { request, settings } = exchange
    const header = contentTypeOf(request)
    const isTaken = takesType(types, header.type)
    if (isTaken && FORM_TYPES.includes(header.type)) {
      return readForm(exchange, header, limit)
        .then((form) => form.check(checkForm, context))
        .then((result) => kept(exchange, refuseLargeFiles(result)))
    }
    if (!hasBody(request)) return checkAbsent(exchange, context)
    if (!isTaken)
      return refuseUnlessEmpty(exchange, types).then(() => checkAbsent(exchange, context))
    const size = limit ?? settings.limits.body
    return andThen(readBody(exchange, size), (body) => {
      const length = body instanceof Preparsed ? undefined : body.length
      if (length === 0) return checkAbsent(exchange, context)
      costly ??= isCostly(schema)
      const values = costly ? new ValueCount(settings.limits, size) : undefined
      return kept(
        exchange,
        checkJson(parseJsonBody(exchange, body, header, values), context, length),
      )
    })
  }

  /** A body may be left out if its schema lets it stay absent or has a default for it. */
  function checkAbsent(exchange: Exchange, context: object): unknown {
    return andThen((name === 'Form' ? checkForm : checkJson)(undefined, context), (value) => {
      if (value instanceof Refusal) return MISSING
      return value === undefined || givesDefault(schema) ? kept(exchange, value) : MISSING
    })
  }

  return inputStep('body', { in: 'body', schema, types }, read)
}

function kept(exchange: Exchange, checked: unknown): unknown {
  return andThen(checked, (result) => {
    if (!(result instanceof Refusal)) keepChecked(exchange, result)
    return result
  })
}

function refuseFiles(name: 'Body' | 'Form', schema: Schema): void {
  const path = filePathOf(schema)
  if (!path) return
  const what = path.length > 0 ? `"${path.join('.')}"` : 'its schema'
  throw new TypeError(
    name === 'Body'
      ? `Body() reads JSON, which cannot hold a file, but ${what} is one. Use Form().`
      : `A URL-encoded form cannot hold a file, but ${what} is one. Take ${MULTIPART}.`,
  )
}

/** A size that depends on other fields could not stop the upload, but is a 413 all the same. */
function refuseLargeFiles(result: unknown): unknown {
  const sizes = result instanceof Refusal && result.issues.filter(({ code }) => code === MAX_SIZE)
  if (sizes && sizes.length > 0) throw bodyError(413, sizes)
  return result
}
