import type { StaticDecode, StaticEncode, TSchema } from 'typebox'
import { Compile, type Validator } from 'typebox/compile'
import { DecodeUnsafe, HasCodec } from 'typebox/value'
import { ADAPTER } from '../standard/adapter.js'
import { childrenOf, edited, type JsonNode } from '../standard/json-node.js'
import { standardJsonSchema } from '../standard/standard-json-schema.js'
import { KIND, shapeOfJsonSchema } from '../standard/json-shape.js'
import { someNode, type Adapter, type Result, type View } from '../standard/library.js'
import { Rebuild } from '../standard/rebuild.js'
import type { Test } from '../standard/shape.js'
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
  const draft = toDraft2020(root, (node, original) => marked(refined(node, original), original))
  const shape = shapeOfJsonSchema(draft, { testOf: (node) => testOf(node, draft), fallbackOf })
  const check = checkerOf(schema)
  const adapter: Adapter = {
    shape,
    strips: false,
    isCostly: () => HasCodec(schema) || someNode(draft, childrenOf, (node) => '~refine' in node),
    validate: check,
    jsonSchema: (view) => documentOf(root, view),
  }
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
        const result = rebuild.issue ? undefined : check(copy, false)
        const fault = rebuild.issue ?? rebuild.doubt
        return fault && !result?.issues ? { issues: [{ message: fault.detail }] } : result!
      },
      jsonSchema: { input: convert('input'), output: convert('output') },
    },
    [ADAPTER]: adapter,
  })
  return standard
}

function checkerOf(schema: TSchema): (value: unknown, large: boolean) => Result {
  const decodes = HasCodec(schema)
  let compiled: Validator | undefined
  return (value, large) => {
    // Where code cannot be generated, TypeBox interprets the schema instead.
    const validator: Validator = (compiled ??= Compile(withDistinctNames(schema)))
    if (!validator.Check(value)) return { issues: issuesFrom(() => validator.Errors(value), large) }
    return { value: decodes ? DecodeUnsafe({}, schema, value) : value }
  }
}

/** TypeBox takes two recursive schemas of one name for the same one. */
function withDistinctNames(schema: TSchema): TSchema {
  const renamed = toDraft2020(schema as JsonNode, refined)
  return renamed.$defs ? renamed : schema
}

/** A refinement is not enumerable, so a copy of its schema has lost it. */
const refined = (node: JsonNode, original: JsonNode): JsonNode =>
  '~refine' in original ? { ...node, '~refine': original['~refine'] } : node

/** TypeBox's check of one part of `root`, compiled when a union first needs it. */
function testOf(node: JsonNode, root: JsonNode): Test {
  let compiled: Validator | undefined
  // The part's references lead into the root's definitions, or to the root itself.
  const standalone = (): JsonNode =>
    edited({ $defs: { ...root.$defs, '~root': root }, allOf: [node] }, (one) => {
      if (one.$ref === '#') one.$ref = '#/$defs/~0root'
    })
  return (value) => (compiled ??= Compile(standalone())).Check(value)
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
