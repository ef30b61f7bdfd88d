import { warnOnce } from '../primitives/warn.js'
import type { RouteInfo } from '../router/types.js'
import type { Converter } from '../schema/json-schema/types.js'
import { allWithin, propertiesOf, valuesOf } from '../schema/json-schema/inspect.js'
import { isYupSchema } from '../schema/yup/describe/describe.js'
import { nameOf } from './operation-ids.js'

/**
 * `writeOnly` tells readers that a field is never sent, but it keeps nothing out of a reply. A Yup
 * schema warns when its route is built. Other libraries show the mark only in their JSON Schema.
 */
export function warnOfWriteOnly(route: RouteInfo, convert: Converter): void {
  for (const { status, schema } of route.replies) {
    const parts = schema && !isYupSchema(schema) ? allWithin(convert(schema, 'output')) : []
    for (const field of parts.flatMap((part) => propertiesOf(part))) {
      if (!valuesOf(field.schema, 'writeOnly').includes(true)) continue
      warnOnce(
        `${nameOf(route)}: The field "${field.name}" is writeOnly, but the ${status} reply ` +
          'declares it, so it is sent. Leave it out of that schema.',
      )
    }
  }
}
