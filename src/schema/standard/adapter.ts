import { arkTypeAdapter } from './libraries/arktype.js'
import { joiAdapter } from './libraries/joi.js'
import { unknownAdapter } from './libraries/unknown.js'
import { valibotAdapter } from './libraries/valibot.js'
import { zodAdapter } from './libraries/zod.js'
import type { Adapter, Standard } from './library.js'

/** Where a schema that is made here, as `fromTypeBox` makes one, brings its own adapter. */
export const ADAPTER = Symbol.for('yupera.adapter')

const adapters = new WeakMap<object, Adapter>()

const BY_VENDOR = new Map<string, (schema: Standard) => Adapter | undefined>([
  ['arktype', arkTypeAdapter],
  ['joi', joiAdapter],
  ['valibot', valibotAdapter],
  ['zod', zodAdapter],
])

export function adapterOf(given: object): Adapter {
  const schema = given as Standard & { readonly [ADAPTER]?: Adapter }
  let adapter = schema[ADAPTER] ?? adapters.get(schema)
  if (!adapter) {
    adapter = BY_VENDOR.get(schema['~standard'].vendor)?.(schema) ?? unknownAdapter(schema)
    adapters.set(schema, adapter)
  }
  return adapter
}
