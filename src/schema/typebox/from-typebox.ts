import type { StaticDecode, StaticEncode, TSchema } from 'typebox'
import { DecodeUnsafe, HasCodec } from 'typebox/value'
import { MAX_ISSUES } from '../contract.js'
import { ADAPTER } from '../standard/adapter.js'
import { childrenOf, type JsonNode } from '../standard/json-node.js'
import { standardJsonSchema } from '../standard/standard-json-schema.js'
import { KIND, shapeOfJsonSchema } from '../standard/json-shape.js'
import { someNode, type Adapter, type Result, type View } from '../standard/library.js'
import { Rebuild } from '../standard/rebuild.js'
import { Parts, USER_CHECKS } from './schema-parts.js'
import { issuesIn } from './typebox-issues.js'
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
  const parts = new Parts(toDraft2020(root, marked))
  const shape = shapeOfJsonSchema(parts.root, { testOf: (node) => parts.testOf(node), fallbackOf })
  const check = checkerOf(schema, parts)
  const validate = (value: unknown): Result => {
    const rebuild = new Rebuild(false)
    const copy = rebuild.copy(value, shape, 'json')
    const result = rebuild.issue ? undefined : check(copy, false)
    const fault = rebuild.issue ?? rebuild.doubt
    return fault && !result?.issues ? { issues: [{ message: fault.detail }] } : result!
  }
  const adapter: Adapter = {
    shape,
    strips: false,
    isCostly: () => HasCodec(schema) || someNode(parts.root, childrenOf, callsUser),
    validate: check,
    isStock: (given) => given === validate,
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
      validate,
      jsonSchema: { input: convert('input'), output: convert('output') },
    },
    [ADAPTER]: adapter,
  })
  return standard
}

function checkerOf(schema: TSchema, parts: Parts): (value: unknown, large: boolean) => Result {
  const decodes = HasCodec(schema)
  const isValid = parts.testOf(parts.root)
  return (value, large) => {
    if (!isValid(value)) return { issues: issuesIn(value, parts, large ? 1 : MAX_ISSUES) }
    return { value: decodes ? DecodeUnsafe({}, schema, value) : value }
  }
}

const OLD_TRANSFORM = Symbol.for('TypeBox.Transform')
// TypeBox 1 does not know these types of 0.34, and would take any value for them.
const OLD_TYPES = new Set<unknown>(['Date', 'Uint8Array', 'RegExp', 'Promise'])

const callsUser = (node: JsonNode): boolean => USER_CHECKS.some((key) => key in node)

function marked(node: JsonNode, original: JsonNode): JsonNode {
  if (OLD_TRANSFORM in original || OLD_TYPES.has(node.type)) {
    const name = OLD_TRANSFORM in original ? 'Transform' : String(node.type)
    throw new TypeError(
      `fromTypeBox cannot check Type.${name}() of @sinclair/typebox. Use a string format or pattern, or Type.Codec() of typebox 1.`,
    )
  }
  for (const key of USER_CHECKS) if (key in original) node[key] = original[key]
  return isBeyondJson(node)
    ? { ...node, [KIND]: node.type === 'bigint' ? 'bigint' : 'opaque' }
    : node
}

function fallbackOf({ default: value }: JsonNode): (() => unknown) | undefined {
  if (value === undefined) return undefined
  return typeof value === 'function' ? (value as () => unknown) : () => structuredClone(value)
}
