import { parseCookie } from 'cookie'
import type { Reply } from '../reply/types.js'
import { fieldNamesOf, toSchema } from '../schema/codec.js'
import { Refusal, type FieldNames } from '../schema/contract.js'
import type { Accepted, Parsed, Schema } from '../schema/types.js'
import { andThen } from '../primitives/maybe-promise.js'
import type { Step } from '../step/types.js'
import { FieldCollector } from './field-collector.js'
import { inputStep, lazyReader } from './input-step.js'
import { parseUrlEncoded } from './url-encoded.js'

/**
 * Checks path parameters. Those that the schema does not name stay as the path gives them.
 *
 * @example
 * route.get('/users/:id').use(Params({ id: number().integer().required() }))
 */
export function Params<Shape extends Schema>(
  shape: Shape,
): Step<{}, { params: Parsed<Shape> }, { params: Accepted<Shape> }, Reply.Invalid> {
  const schema = toSchema(shape)
  const [read, fields] = [lazyReader(schema, 'path'), fieldNamesOf(schema)]
  return inputStep('params', { in: 'path', schema }, ({ match }, context) => {
    const { textParams, endpoint } = match
    const isWhole = endpoint.parsed.names.length === fields.names.length
    return andThen(read(isWhole ? textParams : pick(textParams, fields), context), (params) => {
      // The path's own text must not show through where the schema has left no value.
      for (const name of params instanceof Refusal ? [] : fields.names) {
        if (Object.hasOwn(textParams, name) && !(name in (params as object))) {
          params = { ...(params as object), [name]: undefined }
        }
      }
      return params
    })
  })
}

/**
 * Checks the query string, and adds it as `query`.
 *
 * @example
 * route.get('/users').use(Query({ page: number().integer().min(1).default(1) }))
 */
export function Query<Shape extends Schema>(
  shape: Shape,
): Step<{}, { query: Parsed<Shape> }, { query: Accepted<Shape> }, Reply.Invalid> {
  const schema = toSchema(shape)
  const [read, { names }] = [lazyReader(schema, 'query'), fieldNamesOf(schema)]
  const readers = { schemas: [schema], names }
  return inputStep('query', { in: 'query', schema }, ({ match, settings }, context) => {
    const query = new FieldCollector('query', readers, settings.limits)
    parseUrlEncoded(match.search, query)
    return query.check(read, context)
  })
}

/**
 * Checks request headers, found in any letter case, and adds them as `headers`.
 *
 * @example
 * route.post('/orders').use(Headers({ 'Idempotency-Key': string().uuid().required() }))
 */
export function Headers<Shape extends Schema>(
  shape: Shape,
): Step<{}, { headers: Parsed<Shape> }, { headers: Accepted<Shape> }, Reply.Invalid> {
  const schema = toSchema(shape)
  const [read, fields] = [lazyReader(schema, 'header'), fieldNamesOf(schema)]
  return inputStep('headers', { in: 'header', schema }, ({ request }, context) =>
    read(
      pick(request.headers, fields, (name) => name.toLowerCase()),
      context,
    ),
  )
}

/**
 * Checks cookies, and adds them as `cookies`. No cookie parser is needed.
 *
 * @example
 * route.get('/me').use(Cookies({ session: string().required() }))
 */
export function Cookies<Shape extends Schema>(
  shape: Shape,
): Step<{}, { cookies: Parsed<Shape> }, { cookies: Accepted<Shape> }, Reply.Invalid> {
  const schema = toSchema(shape)
  const [read, fields] = [lazyReader(schema, 'cookie'), fieldNamesOf(schema)]
  return inputStep('cookies', { in: 'cookie', schema }, ({ request }, context) =>
    read(pick(parseCookie(request.headers.cookie ?? ''), fields), context),
  )
}

/** Headers, cookies and parameters are shared with others, so a schema sees only its own. */
function pick(
  source: Record<string, unknown>,
  { names, open }: FieldNames,
  keyOf = (name: string): string => name,
): Record<string, unknown> {
  const picked = open ? { ...source } : {}
  for (const name of names) {
    const key = keyOf(name)
    if (!Object.hasOwn(source, key)) continue
    if (open) delete picked[key]
    picked[name] = source[key]
  }
  return picked
}
