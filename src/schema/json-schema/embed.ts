import { NOTHING } from './any-of-all-of.js'
import { Definition, isRecord, type JsonSchema, type View } from './types.js'

// Keywords that hold schemas. The others hold data, in which `$ref` is just a key.
const SINGLE =
  /^(?:(?:all|any|one)Of|not|if|then|else|contains|contentSchema|propertyNames|items|prefixItems|(?:additional|unevaluated)(?:Items|Properties))$/
const BY_NAME = /^(?:properties|patternProperties|dependentSchemas)$/
// An `$id` would change what the references below it mean.
const DROPPED = /^(?:\$schema|\$id|id|\$defs|definitions)$/

// What libraries call a definition that the user did not name.
const ANONYMOUS = /^(?:(?:__schema|[a-z]+)?\d+|type)$/

/** Makes a self-contained schema part of a document: what its `#` references point to is hoisted. */
export function embed(root: JsonSchema, view: View): JsonSchema {
  const definitions = new Map<JsonSchema, Definition>()

  function define(target: JsonSchema, key?: string): Definition {
    let definition = definitions.get(target)
    if (definition) return definition
    const name = typeof target.id === 'string' ? target.id : key
    definition = new Definition(view, name && !ANONYMOUS.test(name) ? name : undefined)
    definitions.set(target, definition)
    definition.body = copy(target)
    return definition
  }

  function refer(pointer: string): JsonSchema {
    const keys = pointer.split('/').slice(1).map(unescapeKey)
    const target = keys.reduce<unknown>((at, key) => (at as JsonSchema | undefined)?.[key], root)
    if (!isRecord(target) || !/^#(?:\/|$)/.test(pointer)) return {}
    const listed = keys.at(-2) === '$defs' || keys.at(-2) === 'definitions'
    return { $ref: define(target, listed ? keys.at(-1) : undefined) }
  }

  function within(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(within)
    return isRecord(value) ? copy(value) : value
  }

  function copy(schema: JsonSchema): JsonSchema {
    const entries = Object.entries(schema).flatMap(([keyword, value]): [string, unknown][] => {
      if (DROPPED.test(keyword)) return []
      if (keyword === '$ref' && /^#(?!\/components\/)/.test(String(value))) {
        return Object.entries(refer(value as string))
      }
      if (BY_NAME.test(keyword) && isRecord(value)) {
        const named = Object.entries(value).map(([key, inner]) => [key, within(inner)])
        return [[keyword, Object.fromEntries(named)]]
      }
      return [[keyword, SINGLE.test(keyword) ? within(value) : value]]
    })
    // Some OpenAPI tools refuse any array that has no `items`.
    if (schema.type === 'array' && !schema.items) {
      entries.push(['items', schema.items === false ? NOTHING : {}])
    }
    return Object.fromEntries(entries)
  }

  const copied = copy(root)
  return definitions.has(root) || typeof root.id === 'string' ? { $ref: define(root) } : copied
}

function unescapeKey(key: string): string {
  let decoded = key
  try {
    decoded = decodeURIComponent(key)
  } catch {
    // Not every library encodes a `%` in a name.
  }
  return decoded.replaceAll('~1', '/').replaceAll('~0', '~')
}
