import { MAX_ISSUES } from '../../contract.js'
import { edited, needsFlags } from '../json-node.js'
import {
  askJsonSchema,
  settle,
  type Adapter,
  type Result,
  type Standard,
  type View,
} from '../library.js'
import { shapeOfJoi, toRegExp, type JoiNode } from './joi-shape.js'

interface JoiError extends Error {
  readonly isJoi?: boolean
  readonly details?: readonly { message: string; path: PropertyKey[]; type: string }[]
}

interface Outcome {
  readonly value?: unknown
  readonly error?: JoiError
}

interface Joi extends Standard {
  describe(): JoiNode
  required(): Joi
  isAsync(): boolean
  validate(value: unknown, options: object): Outcome
  validateAsync(value: unknown, options: object): Promise<unknown>
}

// Joi's `~standard` has no codes, and turns whatever an external rule throws into an issue.
export function joiAdapter(given: Standard): Adapter | undefined {
  if (!('describe' in given)) return undefined
  const description = (given as Joi).describe()
  const { presence, default: fallback } = description.flags ?? {}
  // To Joi all is optional, but its types promise the handler a value.
  const schema = presence || fallback !== undefined ? (given as Joi) : (given as Joi).required()
  const isAsync = schema.isAsync()

  const run = (value: unknown, options: object): Outcome | Promise<Outcome> =>
    isAsync
      ? schema.validateAsync(value, options).then((value) => ({ value }), refused)
      : schema.validate(value, options)

  return {
    shape: shapeOfJoi(description),
    strips: true,
    validate(value, abortEarly) {
      // Not at once: with `stripUnknown`, the first alternative would match by losing fields.
      const outcome = settle(run(value, { abortEarly }), (first) =>
        first.error?.details?.some(({ type }) => MAY_BE_UNKNOWN_KEY.test(type))
          ? run(value, { abortEarly, stripUnknown: { objects: true } })
          : first,
      )
      return settle(outcome as Outcome | Promise<Outcome>, resultOf)
    },
    jsonSchema: (view) => jsonSchemaOf(given, description, view),
  }
}

const MAY_BE_UNKNOWN_KEY = /^(?:object\.unknown|alternatives\.(?:match|any|all)|array\.includes)/

function refused(error: JoiError): Outcome {
  if (!error?.isJoi) throw error
  return { error }
}

const ECHO = / with value ".*"(?= fails to match the | matches the inverted )/s

function resultOf({ value, error }: Outcome): Result {
  if (!error) return { value }
  const issues = error.details?.slice(0, MAX_ISSUES).map(({ message, path, type }) => ({
    message: type.startsWith('string.pattern.') ? message.replace(ECHO, '') : message,
    path,
    code: type,
  }))
  return { issues: issues ?? [{ message: error.message }] }
}

/** Joi's own JSON Schema, less what it gets wrong. */
function jsonSchemaOf(schema: Standard, description: JoiNode, view: View): object | undefined {
  const root = askJsonSchema(schema, view)
  const [flagged, stripped] = [new Set<unknown>(), new Set<string>()]
  JSON.stringify(description, (key, value) => {
    const pattern = key === 'regex' && typeof value === 'string' && toRegExp(value)
    if (pattern && needsFlags(pattern.flags)) flagged.add(pattern.source)
    if (view === 'output' && (value as JoiNode | null)?.flags?.result === 'strip') stripped.add(key)
    return typeof value === 'bigint' ? undefined : value
  })
  return (
    root &&
    edited(root, (node) => {
      delete node['x-constraint']
      if (flagged.has(node.pattern)) delete node.pattern
      if (node.required) node.required = node.required.filter((key) => !stripped.has(key))
      if (node.enum && node.type?.includes('null')) node.enum = [...new Set([...node.enum, null])]
      // Relative links are written as if they started at the root.
      if (node.$ref === `#/$defs/${description.flags?.id}`) node.$ref = '#'
      else if (!node.$ref?.startsWith('#/$defs/')) delete node.$ref
    })
  )
}
