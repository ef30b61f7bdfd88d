import { FORM_TYPES, JSON_TYPES, MULTIPART, URL_ENCODED } from '../input/body/body-types.js'
import type { RouteInfo } from '../router/types.js'
import { allOf } from '../schema/json-schema/any-of-all-of.js'
import { mayBeLeftOut } from '../schema/json-schema/absence.js'
import type { JsonSchema, Converter } from '../schema/json-schema/types.js'
import type { InputDeclaration } from '../step/declarations.js'
import { formOf, holdsFile, needsFile } from './form-content.js'
import { bytesOf, contentOf, type Body } from './media-content.js'
import type { Operation } from './types.js'

export function requestBodyOf(
  routes: readonly RouteInfo[],
  convert: Converter,
): Operation['requestBody'] {
  const bodies = routes.flatMap((route) => bodiesOf(route, convert))
  if (bodies.length === 0) return undefined
  const required = routes.every(({ inputs }) =>
    inputs.some(
      ({ in: place, schema, optional }) =>
        place === 'body' && !optional && schema && !mayBeLeftOut(schema),
    ),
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
  // Steps that every request passes must all accept it. Failing those, one alternative of `anyOf` must.
  const sure = parsing.filter((step) => !step.optional)
  const readers = sure.length > 0 ? [sure] : parsing.map((step) => [step])
  return readers.flatMap((together) => parsedBy(together, convert))
}

function parsedBy(steps: readonly InputDeclaration[], convert: Converter): Body[] {
  const schema = allOf(steps.map((step) => convert(step.schema!, 'input')))
  return offeredTypes(steps[0]!.types ?? JSON_TYPES, schema).map((type) => [
    type,
    FORM_TYPES.includes(type) ? formOf(schema, type) : { schema },
  ])
}

/** Offered both kinds of form, a generated client sends JSON. So unless the user chose, one is named. */
function offeredTypes(types: readonly string[], schema: JsonSchema): readonly string[] {
  if (types === FORM_TYPES) return [holdsFile(schema) ? MULTIPART : URL_ENCODED]
  return types.includes(MULTIPART) && needsFile(schema) ? [MULTIPART] : types
}
