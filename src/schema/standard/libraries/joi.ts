import { andThen } from '../../../primitives/maybe-promise.js'
import { MAX_ISSUES } from '../../contract.js'
import type { Adapter, Result, Standard } from '../library.js'
import { joiJsonSchema } from './joi-json-schema.js'
import { shapeOfJoi, type JoiNode } from './joi-shape.js'

interface JoiError extends Error {
  readonly isJoi?: boolean
  readonly details?: readonly { message: string; path: PropertyKey[]; type: string }[]
}

interface Outcome {
  readonly value?: unknown
  readonly error?: JoiError
}

interface Joi extends Standard {
  readonly $_root: { any(): Joi }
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

  const validate: Adapter['validate'] = (value, abortEarly) => {
    // Not at once: with `stripUnknown`, the first alternative would match by losing fields.
    const outcome = andThen(run(value, { abortEarly }), (first) =>
      first.error?.details?.some(({ type }) => MAY_BE_UNKNOWN_KEY.test(type))
        ? run(value, { abortEarly, stripUnknown: { objects: true } })
        : first,
    )
    return andThen(outcome, resultOf)
  }

  return {
    shape: shapeOfJoi(description),
    strips: true,
    isCostly: () => true,
    validate,
    isStock: (other) => String(other) === String(schema.$_root.any()['~standard'].validate),
    // Joi's also lets a value be missing, and quotes one. So our refusal comes before theirs.
    guardReplaced: (replaced) => (value, large) =>
      andThen(replaced(value, large), (theirs) =>
        theirs.issues || theirs.value === undefined
          ? andThen(validate(value, large), (ours) => (ours.issues ? ours : theirs))
          : theirs,
      ),
    jsonSchema: (view) => joiJsonSchema(given, description, view),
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
