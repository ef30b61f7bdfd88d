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
  let adapter = adapters.get(schema)
  if (!adapter) {
    const { vendor, validate } = schema['~standard']
    adapter = schema[ADAPTER] ?? BY_VENDOR.get(vendor)?.(schema) ?? unknownAdapter(schema)
    if (adapter.isStock?.(validate) === false) adapter = deferringTo(schema, adapter)
    adapters.set(schema, adapter)
  }
  return adapter
}

/** For a schema whose `validate` someone has replaced. That decides, and may do anything. */
function deferringTo(schema: Standard, adapter: Adapter): Adapter {
  const replaced: Adapter['validate'] = (value) => schema['~standard'].validate(value)
  return {
    ...adapter,
    isCostly: () => true,
    validate: adapter.guardReplaced?.(replaced) ?? replaced,
    outline: () => undefined,
  }
}
