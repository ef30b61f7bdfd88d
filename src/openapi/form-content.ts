import { MULTIPART } from '../input/body/body-types.js'
import {
  allWithin,
  itemsOf,
  objectOf,
  propertiesOf,
  valuesOf,
  type Property,
} from '../schema/json-schema/inspect.js'
import { FILE_TYPES, isRecord, type JsonSchema } from '../schema/json-schema/types.js'
import { layoutOf, spreadField } from './field-layout.js'
import type { Encoding, MediaType } from './types.js'

/** A form of one type, as a client must write it. */
export function formOf(schema: JsonSchema, type: string): MediaType {
  const declared = propertiesOf(schema)
  const fields = declared.flatMap((field) => spreadField(field, partsAroundFile))
  const encodings = fields.flatMap(({ name, schema }) => {
    const encoding = encodingOf(schema, type)
    return encoding ? [[name, encoding] as const] : []
  })
  return {
    schema: fields.every((field) => declared.includes(field)) ? schema : objectOf(fields),
    encoding: encodings.length > 0 ? Object.fromEntries(encodings) : undefined,
  }
}

export function holdsFile(schema: JsonSchema): boolean {
  return allWithin(schema).some(isFile)
}

export function needsFile(form: JsonSchema): boolean {
  return propertiesOf(form)
    .flatMap((field) => spreadField(field, partsAroundFile))
    .some(({ schema, required }) => required && holdsFile(schema))
}

function isFile(schema: JsonSchema): boolean {
  return valuesOf(schema, 'format').includes('binary')
}

/** The schema of the file or files that a field holds directly. */
function fileIn(schema: JsonSchema): JsonSchema | undefined {
  return [schema, ...itemsOf(schema)].find(isFile)
}

/**
 * JSON cannot carry a file, so an object around one is sent field by field. A document cannot name
 * every item of a list of such objects: it names as many as the list needs, and at least the first.
 */
function partsAroundFile({ schema }: Property): Property[] {
  if (!holdsFile(schema)) return []
  const leading = valuesOf(schema, 'prefixItems').filter(isRecord)
  if (leading.length === 0 && fileIn(schema)) return []
  const [rest] = itemsOf(schema)
  if (!rest) return propertiesOf(schema)
  const [least = 0] = valuesOf(schema, 'minItems') as number[]
  return Array.from({ length: Math.max(least, 1) }, (_, index) => ({
    name: String(index),
    schema: leading[index] ?? rest,
    required: index < least,
  }))
}

function encodingOf(schema: JsonSchema, type: string): Encoding | undefined {
  const file = fileIn(schema)
  if (file) {
    const accepted = [...valuesOf(file, 'contentMediaType'), ...valuesOf(file, FILE_TYPES)]
    const isNamed = type === MULTIPART && accepted.length > 0
    return isNamed ? { contentType: accepted.join(', ') } : undefined
  }
  const layout = layoutOf(schema)
  if (layout === 'scalar') return undefined
  if (layout === 'list') return { style: 'form', explode: true }
  const inBrackets = holdsFile(schema) || (layout === 'object' && type !== MULTIPART)
  return inBrackets ? { style: 'deepObject', explode: true } : { contentType: 'application/json' }
}
