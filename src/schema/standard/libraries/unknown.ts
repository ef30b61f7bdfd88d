// A library that has no adapter of its own is known only by its JSON Schema. Where that fails, only
// the library can drop undeclared fields, so it is watched for whether it does.
import { andThen, type MaybePromise } from '../../../primitives/maybe-promise.js'
import { warnOnce } from '../../../primitives/warn.js'
import { childrenOf, resolve, type JsonNode } from '../json-node.js'
import { shapeOfJsonSchema } from '../json-shape.js'
import { askJsonSchema, type Adapter, type Result, type Standard } from '../library.js'

type Validate = (value: unknown) => MaybePromise<Result>

export function unknownAdapter(schema: Standard): Adapter {
  const { vendor, jsonSchema } = schema['~standard']
  const root = (askJsonSchema(schema, 'input') ??
    askJsonSchema(schema, 'input', undefined, 'draft-07')) as JsonNode | undefined
  const validate: Validate = (value) => schema['~standard'].validate(value)
  const watched = jsonSchema ? refusingIfOpen : warningIfOpen
  return {
    shape: shapeOfJsonSchema(root ?? {}),
    strips: false,
    isCostly: () => true,
    validate: root && isWhole(root, root) ? validate : watched(validate, vendor),
    jsonSchema: (view) => askJsonSchema(schema, view),
  }
}

/** Whether every reference in `node` can be followed. */
function isWhole(node: JsonNode, root: JsonNode): boolean {
  if ('$dynamicRef' in node || '$recursiveRef' in node) return false
  if (node.$ref !== undefined && resolve(root, node.$ref) === undefined) return false
  return childrenOf(node).every((child) => isWhole(child, root))
}

/** The value if it is an object, or else the first item of a list, at any depth. */
function outermost(value: unknown): object | undefined {
  if (Array.isArray(value)) return outermost(value[0])
  const isObject = Object.prototype.toString.call(value) === '[object Object]'
  return isObject ? (value as object) : undefined
}

/** A library with no JSON Schema at all was never promised to be trimmed, so it goes on working. */
function warningIfOpen(validate: Validate, vendor: string): Validate {
  return (value) =>
    andThen(validate(value), (result) => {
      const object = result.issues ? undefined : outermost(value)
      if (object && object === outermost(result.value)) {
        warnOnce(
          `A schema of "${vendor}" has no JSON Schema and gives back the object that it was given, so fields that it does not declare are not dropped. Have it drop or reject unknown keys.`,
        )
      }
      return result
    })
}

const STRAY = 'yuperaUndeclaredField'

function withStray(value: unknown): unknown {
  if (!Array.isArray(value)) return { ...(value as object), [STRAY]: true }
  return [withStray(value[0]), ...(value as unknown[]).slice(1)]
}

/** The first valid object is checked a second time, with a key that no schema declares. */
function refusingIfOpen(validate: Validate, vendor: string): Validate {
  let isClosed = false
  const judge = (value: unknown, object: object, result: Result): MaybePromise<Result> =>
    andThen(validate(withStray(value)), (trial) => {
      const isPlain = [null, Object.prototype].includes(Object.getPrototypeOf(object))
      // An instance may have been refused for the getters that its copy lost, which proves nothing.
      const isOpen = trial.issues
        ? !isPlain && object === outermost(result.value)
        : STRAY in (outermost(trial.value) ?? {})
      if (isOpen) {
        throw new TypeError(
          `A schema of "${vendor}" keeps unknown keys and gives no whole JSON Schema, so its undeclared fields cannot be dropped. Have it drop or reject unknown keys, or leave out the part that JSON Schema cannot express.`,
        )
      }
      isClosed = isPlain || !trial.issues
      return result
    })
  return (value) =>
    andThen(validate(value), (result) => {
      const object = isClosed || result.issues ? undefined : outermost(value)
      return object ? judge(value, object, result) : result
    })
}
