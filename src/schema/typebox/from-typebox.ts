import type { StaticDecode, StaticEncode, TSchema } from 'typebox'
import { Compile, type Validator } from 'typebox/compile'
import { Check, DecodeUnsafe, HasCodec } from 'typebox/value'
import { setAdapter } from '../standard/adapter.js'
import type { JsonNode } from '../standard/json-node.js'
import { standardJsonSchema } from '../standard/standard-json-schema.js'
import { KIND, shapeOfJsonSchema } from '../standard/json-shape.js'
import type { Result, View } from '../standard/library.js'
import { Rebuild } from '../standard/rebuild.js'
import { issuesFrom } from './typebox-issues.js'
import { documentOf, isBeyondJson, toDraft2020 } from './to-draft-2020.js'

/**
 * What `fromTypeBox` returns: a Standard Schema with Standard JSON Schema.
 *
 * @example
 * const Name: TypeBoxSchema<string> = fromTypeBox(Type.String())
 */
export interface TypeBoxSchema<Input, Output = Input> {
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly types?: { readonly input: Input; readonly output: Output } | undefined
    readonly validate: (value: unknown) =>
      | { readonly value: Output; readonly issues?: undefined }
      | {
          readonly issues: readonly {
            readonly message: string
            readonly path?: readonly PropertyKey[]
          }[]
        }
    readonly jsonSchema: Record<
      'input' | 'output',
      (options: { readonly target: string }) => Record<string, unknown>
    >
  }
}

/**
 * Makes a schema of `typebox` 1 or `@sinclair/typebox` 0.34 usable wherever a Yup schema is.
 *
 * @example
 * route.get('/users').use(Query(fromTypeBox(Type.Object({ page: Type.Integer({ minimum: 1 }) }))))
 */
export function fromTypeBox<Type extends TSchema>(
  schema: Type,
): Type extends { static: infer Value; params: unknown[] }
  ? TypeBoxSchema<Value>
  : TypeBoxSchema<StaticEncode<Type>, StaticDecode<Type>>
export function fromTypeBox(schema: TSchema): object {
  if (typeof schema !== 'object' || schema === null || '~standard' in schema) {
    throw new TypeError('fromTypeBox takes a TypeBox schema, such as Type.Object({ ... }).')
  }
  const root = schema as JsonNode
  const shape = shapeOfJsonSchema(toDraft2020(root, marked), {
    testOf: (node) => (value) => Check(node, value),
    fallbackOf,
  })
  const check = checkerOf(schema)
  const convert =
    (view: View) =>
    ({ target }: { target: string }) => {
      if (target === 'draft-2020-12') return standardJsonSchema(standard, view)
      throw new TypeError(`fromTypeBox writes JSON Schema as draft-2020-12, not as ${target}.`)
    }
  const standard: object = Object.freeze({
    '~standard': {
      version: 1,
      vendor: 'typebox',
      validate(value: unknown): Result {
        const rebuild = new Rebuild(false)
        const copy = rebuild.copy(value, shape, 'json')
        return rebuild.issue ? { issues: [{ message: rebuild.issue.detail }] } : check(copy)
      },
      jsonSchema: { input: convert('input'), output: convert('output') },
    },
  })
  setAdapter(standard, {
    shape,
    strips: false,
    validate: check,
    jsonSchema: (view) => documentOf(root, view),
  })
  return standard
}

function checkerOf(schema: TSchema): (value: unknown) => Result {
  const decodes = HasCodec(schema)
  let compiled: Validator | undefined
  return (value) => {
    // Where code cannot be generated, TypeBox interprets the schema instead.
    const validator: Validator = (compiled ??= Compile(withDistinctNames(schema)))
    if (!validator.Check(value)) return { issues: issuesFrom(() => validator.Errors(value)) }
    return { value: decodes ? DecodeUnsafe({}, schema, value) : value }
  }
}

/** TypeBox takes two recursive schemas of one name for the same one. */
function withDistinctNames(schema: TSchema): TSchema {
  const renamed = toDraft2020(schema as JsonNode, (node, original) =>
    '~refine' in original ? { ...node, '~refine': original['~refine'] } : node,
  )
  return renamed.$defs ? renamed : schema
}

const OLD_TRANSFORM = Symbol.for('TypeBox.Transform')
// TypeBox 1 does not know these types of 0.34, and would take any value for them.
const OLD_TYPES = new Set<unknown>(['Date', 'Uint8Array', 'RegExp', 'Promise'])

function marked(node: JsonNode, original: JsonNode): JsonNode {
  if (OLD_TRANSFORM in original || OLD_TYPES.has(node.type)) {
    const name = OLD_TRANSFORM in original ? 'Transform' : String(node.type)
    throw new TypeError(
      `fromTypeBox cannot check Type.${name}() of @sinclair/typebox. Use a string format or pattern, or Type.Codec() of typebox 1.`,
    )
  }
  return isBeyondJson(node)
    ? { ...node, [KIND]: node.type === 'bigint' ? 'bigint' : 'opaque' }
    : node
}

function fallbackOf({ default: value }: JsonNode): (() => unknown) | undefined {
  if (value === undefined) return undefined
  return typeof value === 'function' ? (value as () => unknown) : () => structuredClone(value)
}
