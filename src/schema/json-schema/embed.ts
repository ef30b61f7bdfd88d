import { resolvePointer } from '../standard/resolve-pointer.js'
import { NOTHING } from './any-of-all-of.js'
import { tupleKeywords } from './container.js'
import { fileTypeKeywords } from './scalar-schema.js'
import {
  Definition,
  isLibrarySchema,
  isRecord,
  type JsonSchema,
  type View,
  type Converter,
} from './types.js'

// Keywords that hold schemas. The others hold data, in which `$ref` is just a key.
const SINGLE =
  /^(?:(?:all|any|one)Of|not|if|then|else|contains|contentSchema|propertyNames|items|prefixItems|(?:additional|unevaluated)(?:Items|Properties))$/
const BY_NAME = /^(?:properties|patternProperties|dependentSchemas)$/
// An `$id` would change what the references below it mean.
const DROPPED = /^(?:\$schema|\$id|id|\$defs|definitions)$/

// What libraries call a definition that the user did not name.
const ANONYMOUS = /^(?:(?:__schema|[a-z]+)?\d+|type)$/

/**
 * Makes a self-contained schema part of a document: what its `#` references point to is hoisted.
 * Wherever it has a library's schema in place of a JSON Schema, that is given to `convert`.
 */
export function embed(root: JsonSchema, view: View, convert: Converter): JsonSchema {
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
    const { target, keys = [] } = resolvePointer(root, pointer) ?? {}
    if (!isRecord(target)) return {}
    const listed = keys.at(-2) === '$defs' || keys.at(-2) === 'definitions'
    return { $ref: define(target, listed ? keys.at(-1) : undefined) }
  }

  function within(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(within)
    if (isLibrarySchema(value)) return convert(value, view)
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
    return forTools(Object.fromEntries(entries))
  }

  const copied = copy(root)
  return definitions.has(root) || typeof root.id === 'string' ? { $ref: define(root) } : copied
}

/** Says the same in the forms that linters and generators understand. */
function forTools(schema: JsonSchema): JsonSchema {
  const { prefixItems, anyOf: choices, ...rest } = schema
  if (schema.type === 'array') {
    const { items, minItems, maxItems } = schema
    const isWhole = Array.isArray(prefixItems) && minItems === prefixItems.length
    if (isWhole && (items === false || maxItems === minItems)) {
      return {
        ...rest,
        ...(choices !== undefined && { anyOf: choices }),
        ...tupleKeywords(prefixItems),
      }
    }
    return { ...schema, items: items || (items === false ? NOTHING : {}) }
  }
  const isFileType = (one: JsonSchema): boolean => Object.keys(one).join() === 'contentMediaType'
  if (!Array.isArray(choices) || !choices.every(isFileType)) return schema
  return { ...rest, ...fileTypeKeywords(choices.map((one) => one.contentMediaType)) }
}
