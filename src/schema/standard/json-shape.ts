import { isDeepStrictEqual } from 'node:util'
import { bothTests, intersect } from './join-shapes.js'
import { resolve, type JsonNode } from './json-node.js'
import {
  ANY,
  NOTHING,
  isContainer,
  list,
  literal,
  matching,
  object,
  shapesBy,
  type ObjectVariant,
  type Shape,
  type Test,
  type Variant,
} from './shape.js'

/** A keyword of our own, for what a library takes but JSON has no type for. */
export const KIND = 'x-yupera-kind'

interface Options {
  /** The library's own check of a string, a number or a member of a union. */
  readonly testOf?: (node: JsonNode) => Test
  readonly fallbackOf?: (node: JsonNode) => (() => unknown) | undefined
}

/** Reads a shape from a draft 2020-12 schema. An object is loose only where it says so. */
export function shapeOfJsonSchema(root: object, { testOf, fallbackOf }: Options = {}): Shape {
  const scalarTestOf = testOf ?? boundsOf
  const shapeOfNode = shapesBy(find, fallbackOf)
  const shapeOf = (node: JsonNode | boolean = true): Shape =>
    typeof node === 'object' ? shapeOfNode(node) : node ? ANY : NOTHING

  function find(node: JsonNode): readonly Variant[] {
    const parts = (node.allOf ?? []).map((part) => shapeOf(part).variants())
    if (node.$ref) parts.push(shapeOf(resolve(root, node.$ref)).variants())
    for (const members of [node.anyOf, node.oneOf]) {
      if (members) parts.push(members.flatMap(memberVariants))
    }
    // Its fields stand only in its branches, which would otherwise leave it open.
    if (node.if && !node.properties && !parts.length && (node.then || node.else)) {
      const branches = [{ allOf: [node.if, node.then ?? {}] }, node.else ?? {}]
      parts.push(branches.flatMap(memberVariants))
    }
    const own = ownVariants(node, parts.length > 0)
    return parts.length ? intersect([own, ...parts]) : own
  }

  function memberVariants(member: JsonNode): Variant[] {
    return shapeOf(member)
      .variants()
      .map((one) =>
        testOf && isContainer(one) ? { ...one, test: bothTests(one.test, testOf(member)) } : one,
      )
  }

  function ownVariants(node: JsonNode, partial: boolean): readonly Variant[] {
    if (node[KIND]) return [{ kind: node[KIND] } as Variant]
    if ('const' in node) return [constant(node.const)]
    if (node.enum) return node.enum.map(constant)
    return [node.type ?? impliedTypes(node, partial)].flat().map((type): Variant => {
      if (type === 'object') return objectOf(node, partial)
      if (type === 'array') return listOf(node)
      if (type === 'null') return literal(null)
      if (type === 'boolean') return { kind: type }
      if (type === 'number' || type === 'integer')
        return { kind: 'number', test: scalarTestOf(node) }
      if (type !== 'string') return { kind: 'any' }
      if (node.format === 'binary') return { kind: 'file' }
      return { kind: node.format === 'date-time' ? 'datetime' : type, test: scalarTestOf(node) }
    })
  }

  function listOf({ items, prefixItems, additionalItems }: JsonNode): Variant {
    // Draft 7 has a tuple's items under `items`.
    const [leading = [], rest] = Array.isArray(items)
      ? [items, additionalItems]
      : [prefixItems, items]
    return list(shapeOf(rest), leading.map(shapeOf))
  }

  function objectOf(node: JsonNode, partial: boolean): ObjectVariant {
    const fields = Object.entries(node.properties ?? {}).map(([key, field]) => {
      const required = Boolean(node.required?.includes(key)) && field.default === undefined
      return [key, { shape: shapeOf(field), required }] as const
    })
    const patterns = Object.entries(node.patternProperties ?? {}).map(
      ([source, value]) => [matching(toRegExp(source)), shapeOf(value)] as const,
    )
    const others = node.additionalProperties ?? node.unevaluatedProperties
    const declares = partial || fields.length > 0 || patterns.length > 0
    const rest = others === false ? 'reject' : others || !declares ? shapeOf(others) : 'drop'
    return object(fields, rest, patterns)
  }

  return shapeOf(root as JsonNode)
}

/** Without a `type`, a schema still has a say in the fields and items that it describes. */
function impliedTypes(node: JsonNode, partial: boolean): (string | undefined)[] {
  if (node.properties || 'unevaluatedProperties' in node) return ['object']
  const types = [
    ...(node.patternProperties || 'additionalProperties' in node ? ['object'] : []),
    ...(node.items || node.prefixItems ? ['array'] : []),
  ]
  // The other parts of a partial schema name its fields, and these must not open it.
  return types.length && !partial ? types : [undefined]
}

/** An array or object is equal to a constant by its content. */
function constant(value: unknown): Variant {
  if (Object(value) !== value) return literal(value)
  return { kind: 'opaque', test: (other) => isDeepStrictEqual(other, value) }
}

function boundsOf(node: JsonNode): Test {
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
