import { intersect } from './join-shapes.js'
import { resolve, type JsonNode } from './json-node.js'
import {
  ANY,
  NOTHING,
  list,
  literal,
  object,
  shapesBy,
  variantsOf,
  type ObjectVariant,
  type Shape,
  type Variant,
} from './shape.js'

/** A keyword of our own, for what a library takes but JSON has no type for. */
export const KIND = 'x-yupera-kind'

interface Options {
  /** The library's own check of a string or number. */
  readonly testOf?: (node: JsonNode) => (value: unknown) => boolean
  readonly fallbackOf?: (node: JsonNode) => (() => unknown) | undefined
}

/** Reads a shape from a draft 2020-12 schema. An object is loose only where it says so. */
export function shapeOfJsonSchema(
  root: object,
  { testOf = boundsOf, fallbackOf }: Options = {},
): Shape {
  const shapeOfNode = shapesBy(find, fallbackOf)
  const shapeOf = (node: JsonNode | boolean = true): Shape =>
    typeof node === 'object' ? shapeOfNode(node) : node ? ANY : NOTHING

  function find(node: JsonNode): readonly Variant[] {
    const parts = (node.allOf ?? []).map((part) => shapeOf(part).variants())
    if (node.$ref) parts.push(shapeOf(resolve(root, node.$ref)).variants())
    for (const members of [node.anyOf, node.oneOf]) {
      if (members) parts.push(variantsOf(members.map((member) => shapeOf(member))))
    }
    const own = ownVariants(node, parts.length > 0)
    return parts.length ? intersect([own, ...parts]) : own
  }

  function ownVariants(node: JsonNode, partial: boolean): readonly Variant[] {
    if (node[KIND]) return [{ kind: node[KIND] } as Variant]
    if ('const' in node) return [literal(node.const)].map(structured)
    if (node.enum) return node.enum.map(literal).map(structured)
    const implied = node.properties || 'unevaluatedProperties' in node ? 'object' : undefined
    return [node.type ?? implied].flat().map((type): Variant => {
      if (type === 'object') return objectOf(node, partial)
      if (type === 'array')
        return list(
          shapeOf(node.items),
          node.prefixItems?.map((item) => shapeOf(item)),
        )
      if (type === 'null') return literal(null)
      if (type === 'boolean') return { kind: type }
      if (type === 'number' || type === 'integer') return { kind: 'number', test: testOf(node) }
      if (type !== 'string') return { kind: 'any' }
      if (node.format === 'binary') return { kind: 'file' }
      return { kind: node.format === 'date-time' ? 'datetime' : type, test: testOf(node) }
    })
  }

  function objectOf(node: JsonNode, partial: boolean): ObjectVariant {
    const fields = Object.entries(node.properties ?? {}).map(([key, field]) => {
      const required = Boolean(node.required?.includes(key)) && field.default === undefined
      return [key, { shape: shapeOf(field), required }] as const
    })
    const patterns = Object.entries(node.patternProperties ?? {}).map(
      ([source, value]) => [toRegExp(source), shapeOf(value)] as const,
    )
    const others = node.additionalProperties ?? node.unevaluatedProperties
    const declares = partial || fields.length > 0 || patterns.length > 0
    const rest = others === false ? 'reject' : others || !declares ? shapeOf(others) : 'drop'
    return object(fields, rest, patterns)
  }

  return shapeOf(root as JsonNode)
}

/** A constant that is an array or object is compared by the library, not by identity. */
const structured = (variant: Variant): Variant =>
  variant.kind === 'literal' && Object(variant.value) === variant.value ? { kind: 'any' } : variant

function boundsOf(node: JsonNode): (value: unknown) => boolean {
  const bounds = node as Record<string, number | undefined>
  const { minimum = -Infinity, exclusiveMinimum = -Infinity, minLength = 0 } = bounds
  const { maximum = Infinity, exclusiveMaximum = Infinity, maxLength = Infinity } = bounds
  const pattern = node.pattern === undefined ? undefined : toRegExp(node.pattern)
  return (value) => {
    if (typeof value === 'string') {
      return (
        value.length >= minLength && value.length <= maxLength && (pattern?.test(value) ?? true)
      )
    }
    const number = value as number
    if (node.type === 'integer' && !Number.isInteger(number)) return false
    return (
      number >= minimum &&
      number > exclusiveMinimum &&
      number <= maximum &&
      number < exclusiveMaximum
    )
  }
}

// JSON Schema asks for the `u` flag, but libraries pass on patterns that were written without it.
function toRegExp(source: string): RegExp {
  try {
    return new RegExp(source, 'u')
  } catch {
    return new RegExp(source)
  }
}
