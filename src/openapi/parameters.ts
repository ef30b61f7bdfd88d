import type { RouteInfo } from '../router/types.js'
import { allOf, anyOf } from '../schema/json-schema/any-of-all-of.js'
import {
  inAll,
  inAny,
  itemsOf,
  propertiesOf,
  valuesOf,
  type Property,
} from '../schema/json-schema/inspect.js'
import { SAMPLES } from '../schema/json-schema/string-keywords.js'
import {
  isRecord,
  JSON_TEXT,
  type JsonSchema,
  type Converter,
} from '../schema/json-schema/types.js'
import type { InputDeclaration } from '../step/declarations.js'
import { fieldOf, layoutOf, spreadField } from './field-layout.js'
import type { PathParameter, Variant } from './paths.js'
import type { Parameter } from './types.js'

type Place = Parameter['in']

// OpenAPI has other places for these, and tells tools to ignore them as parameters.
const RESERVED_HEADERS = /^(?:accept|content-type|authorization)$/i

const WILDCARD = 'The rest of the path. It may hold slashes.'

/** The parameters of an operation. One is required only if every route behind it requires it. */
export function parametersOf(variants: readonly Variant[], convert: Converter): Parameter[] {
  const named = (['path', 'query', 'header', 'cookie'] as const).flatMap((place) => {
    const choices = variants.map(({ route, parameters }) => {
      const declared = declaredIn(route, place, convert)
      return place === 'path' ? parameters.map((one) => inPath(one, declared)) : declared
    })
    return inAny(choices, keyIn(place))
      .filter(({ name }) => place !== 'header' || !RESERVED_HEADERS.test(name))
      .flatMap((property) => (place === 'query' ? spreadField(property, deepParts) : property))
      .map((property) => parameterOf(property, place))
  })
  const unlisted = variants.flatMap(({ route }) => unlistedQueriesOf(route, convert))
  const isTaken = named.some((one) => one.in === 'query' && one.name === 'query')
  if (unlisted.length === 0 || isTaken) return named
  const values = unlisted.map((one) => valuesOf(one, 'additionalProperties')[0])
  const schema = {
    type: 'object',
    additionalProperties: values.every(isRecord) ? anyOf(values) : true,
  }
  return [...named, { name: 'query', in: 'query', style: 'form', explode: true, schema }]
}

/** The fields that a route's steps read from one part of the request, merged by name. */
export function declaredIn({ inputs }: RouteInfo, place: Place, convert: Converter): Property[] {
  const fieldsIn = ({ in: read, schema }: InputDeclaration): Property[] =>
    read === place && schema ? propertiesOf(convert(schema, 'input')) : []
  const keyOf = keyIn(place)
  const sure = inputs.filter((input) => !input.optional).flatMap(fieldsIn)
  // What one alternative of `anyOf` asks of a field does not bind a request that takes another.
  const unsure = inAny([[], ...inputs.filter((input) => input.optional).map(fieldsIn)], keyOf)
  const others = unsure.filter(({ name }) => !sure.some((one) => keyOf(one.name) === keyOf(name)))
  return inAll([...sure, ...others], keyOf)
}

/**
 * Generated clients cannot send a `deepObject` that is more than one level deep, so each field of
 * it becomes a parameter, where those say the same: not for a union, a map or an optional object
 * with a required field.
 */
function deepParts({ schema, required }: Property): Property[] {
  const isPlainObject =
    valuesOf(schema, 'properties').length === 1 &&
    valuesOf(schema, 'type').every((type) => type === 'object' || type === 'null') &&
    !valuesOf(schema, 'additionalProperties').some(isRecord) &&
    valuesOf(schema, JSON_TEXT).length === 0
  const parts = isPlainObject && layoutOf(schema) === 'deep' ? propertiesOf(schema) : []
  return parts.some((part) => part.required) === required ? parts : []
}

/** What makes two names the same in a part of the request. */
export function keyIn(place: Place): (name: string) => string {
  return place === 'header' ? (name) => name.toLowerCase() : String
}

/** The schemas of a query that name no field, such as `object()` or a `record`. */
function unlistedQueriesOf({ inputs }: RouteInfo, convert: Converter): JsonSchema[] {
  return inputs
    .flatMap(({ in: place, schema }) =>
      place === 'query' && schema ? [convert(schema, 'input')] : [],
    )
    .filter((schema) => valuesOf(schema, 'properties').length === 0)
}

function inPath({ name, alias, kind }: PathParameter, declared: readonly Property[]): Property {
  const given = declared.find((property) => property.name === name)?.schema ?? {}
  const types = valuesOf(given, 'type')
  const [description] = valuesOf(given, 'description')
  let schema = types.length > 0 ? given : { ...given, type: 'string' }
  if (kind === 'wildcard') {
    schema = { type: 'string', description: description ?? WILDCARD }
  } else if (kind === 'integer' && !types.includes('integer')) {
    const type = 'integer'
    if (given.type === 'number') schema = { ...given, type }
    else schema = types.includes('number') ? allOf([given, { type }]) : { type, description }
  }
  return { name: alias, schema, required: true }
}

function parameterOf(property: Property, place: Place): Parameter {
  const { schema, ...field } = fieldOf(property)
  const named = { name: property.name, in: place, ...field }
  const layout = layoutOf(property.schema)
  if (layout === 'deep' && place === 'query') return asJsonText(named, schema)
  if (valuesOf(property.schema, JSON_TEXT).length > 0) {
    return { ...named, content: { 'application/json': { schema } } }
  }
  // Swagger UI sends a parameter's example, and does not look for one in its schema.
  const example = valuesOf(schema, 'examples').find((one) => !SAMPLES.includes(one))
  const parameter = { ...named, example }
  if (layout === 'scalar') return { ...parameter, schema }
  if (place === 'query') {
    return { ...parameter, style: layout === 'list' ? 'form' : 'deepObject', explode: true, schema }
  }
  const style = place === 'cookie' ? ({ style: 'form', explode: false } as const) : {}
  const single = layout === 'list' && !splitsAtCommas(schema, place)
  return {
    ...parameter,
    ...style,
    schema: single ? { ...schema, type: 'array', maxItems: 1 } : schema,
  }
}

/** Given `content`, generated clients would still try to spread the value. All can send a string. */
function asJsonText(parameter: Parameter, contentSchema: JsonSchema): Parameter {
  const [example] = valuesOf(contentSchema, 'examples')
  return {
    ...parameter,
    description: [parameter.description, 'As JSON text.'].filter(Boolean).join('\n\n'),
    example: JSON.stringify(example),
    schema: { type: 'string', contentMediaType: 'application/json', contentSchema },
  }
}

/** Outside a query, clients write a list as `a,b`. Where a comma may be data, that is one item. */
function splitsAtCommas(list: JsonSchema, place: Place): boolean {
  const of = (keyword: string): unknown[] => itemsOf(list).flatMap((one) => valuesOf(one, keyword))
  if (place === 'header') return !of('format').includes('date-time')
  const types = of('type').filter((type) => type !== 'null')
  return types.length > 0 && types.every((type) => type === 'number' || type === 'integer')
}
