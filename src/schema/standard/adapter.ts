import { shapeOfJsonSchema } from './json-shape.js'
import { arkTypeAdapter } from './libraries/arktype.js'
import { joiAdapter } from './libraries/joi.js'
import { valibotAdapter } from './libraries/valibot.js'
import { zodAdapter } from './libraries/zod.js'
import { askJsonSchema, type Adapter, type Standard } from './library.js'

const adapters = new WeakMap<object, Adapter>()

const BY_VENDOR = new Map<string, (schema: Standard) => Adapter | undefined>([
  ['arktype', arkTypeAdapter],
  ['joi', joiAdapter],
  ['valibot', valibotAdapter],
  ['zod', zodAdapter],
])

export function adapterOf(given: object): Adapter {
  let adapter = adapters.get(given)
  if (!adapter) {
    const schema = given as Standard
    adapter = BY_VENDOR.get(schema['~standard'].vendor)?.(schema) ?? plainAdapter(schema)
    adapters.set(schema, adapter)
  }
  return adapter
}

/** For a schema that is made here, and so brings its own adapter. */
export function setAdapter(schema: object, adapter: Adapter): void {
  adapters.set(schema, adapter)
}

function plainAdapter(schema: Standard): Adapter {
  return {
    shape: shapeOfJsonSchema(askJsonSchema(schema, 'input') ?? {}),
    strips: false,
    validate: (value) => schema['~standard'].validate(value),
    jsonSchema: (view) => askJsonSchema(schema, view),
  }
}
