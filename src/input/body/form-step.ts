import type { Reply } from '../../reply/types.js'
import { toSchema } from '../../schema/codec.js'
import { Refusal } from '../../schema/contract.js'
import { MAX_SIZE } from '../../yup/file.js'
import type { AcceptedBody, Parsed, Schema } from '../../schema/types.js'
import type { Step } from '../../step/types.js'
import { inputStep, lazyReader } from '../input-step.js'
import { readAbsent } from './absent.js'
import { bodyError } from './body-errors.js'
import { FORM_TYPES, readForm } from './form-fields.js'
import { limitOf, type BodyOptions } from './body-options.js'

/**
 * Checks a URL-encoded or multipart form, and adds it as `body`. Its files can be read until the
 * request is over.
 *
 * @example
 * route.post('/avatars').use(Form({ title: string(), image: file().maxSize(2e6).required() }))
 */
export function Form<Shape extends Schema>(
  shape: Shape,
  options: BodyOptions = {},
): Step<{}, { body: Parsed<Shape> }, { form: AcceptedBody<Shape> }, Reply.Invalid> {
  const schema = toSchema(shape)
  const [read, limit] = [lazyReader(schema, 'form'), limitOf('Form', options)]
  return inputStep('body', { in: 'body', schema, types: FORM_TYPES }, async (exchange) => {
    const fields = await readForm(exchange, limit)
    const result = await (fields ? read(fields) : readAbsent(read, schema))
    // A size that depends on other fields could not stop the upload, but is a 413 all the same.
    const sizes = result instanceof Refusal && result.issues.filter(({ code }) => code === MAX_SIZE)
    if (sizes && sizes.length > 0) throw bodyError(413, sizes)
    return result
  })
}
