import { MULTIPART, URL_ENCODED } from '../input/body/form-fields.js'
import type { RouteInfo } from '../router/types.js'
import { allOf } from '../schema/json-schema/any-of-all-of.js'
import { mayBeLeftOut } from '../schema/json-schema/absence.js'
import type { Converter } from '../schema/json-schema/converter.js'
import { propertiesOf, valuesOf } from '../schema/json-schema/inspect.js'
import type { JsonSchema } from '../schema/json-schema/types.js'
import { bytesOf, contentOf, type Body } from './media-content.js'
import { itemsOf, layoutOf } from './field-layout.js'
import type { MediaType, Operation } from './types.js'

export function requestBodyOf(
  routes: readonly RouteInfo[],
  convert: Converter,
): Operation['requestBody'] {
  const bodies = routes.flatMap((route) => bodiesOf(route, convert))
  if (bodies.length === 0) return undefined
  const required = routes.every(({ inputs }) =>
    inputs.some((input) => input.in === 'body' && input.schema && !mayBeLeftOut(input.schema)),
  )
  return { required, content: contentOf(bodies) }
}

function bodiesOf({ inputs }: RouteInfo, convert: Converter): Body[] {
  const steps = inputs.filter((input) => input.in === 'body')
  // After `RawBody`, the step that parses those bytes says more of them.
  const parsing = steps.filter((step) => step.schema)
  if (parsing.length === 0) {
    return steps.slice(-1).flatMap(({ types }) => (types?.length ? types : ['*/*']).map(bytesOf))
  }
  const schema = allOf(parsing.map((step) => convert(step.schema!, 'input')))
  const types = parsing[0]!.types ?? ['application/json']
  const files = propertiesOf(schema).filter((field) => fileIn(field.schema))
  const needsParts = files.some((field) => field.required)
  // Tools offer the first type, and only multipart can carry a file.
  const hasFiles = files.length > 0
  return types
    .filter((type) => !(needsParts && type === URL_ENCODED))
    .sort((one, other) => (hasFiles ? Number(other === MULTIPART) - Number(one === MULTIPART) : 0))
    .map((type) => [type, { schema, encoding: encodingOf(schema, type) }])
}

function fileIn(schema: JsonSchema): JsonSchema | undefined {
  return [schema, ...itemsOf(schema)].find((one) => valuesOf(one, 'format').includes('binary'))
}

function encodingOf(form: JsonSchema, type: string): MediaType['encoding'] {
  if (type !== URL_ENCODED && type !== MULTIPART) return undefined
  const entries = propertiesOf(form).flatMap(({ name, schema }) => {
    const encoding = fieldEncoding(schema, type)
    return encoding ? [[name, encoding] as const] : []
  })
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

function fieldEncoding(
  schema: JsonSchema,
  type: string,
): NonNullable<MediaType['encoding']>[string] | undefined {
  const file = fileIn(schema)
  if (file) {
    const accepted = valuesOf(file, 'contentMediaType')
    return type === MULTIPART && accepted.length > 0
      ? { contentType: accepted.join(', ') }
      : undefined
  }
  const layout = layoutOf(schema)
  if (layout === 'scalar') return undefined
  if (layout === 'list') return { style: 'form', explode: true }
  const asJson = layout === 'json' || type === MULTIPART
  return asJson ? { contentType: 'application/json' } : { style: 'deepObject', explode: true }
}
