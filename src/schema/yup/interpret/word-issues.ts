import { ValidationError } from 'yup'
import { MAX_ISSUES, type Issue } from '../../contract.js'
import { pointerTo } from '../../pointer.js'
import type { TestError, ValueDescription, Wording } from '../describe/description.js'
import type { Mode } from './mode.js'
import { keysOfYupPath, keysTo, yupPathTo, type Place } from './place.js'

/** Words an issue as Yup would, with the user's message, label and locale. */
export function issueAt(place: Place, wording: Wording, value: unknown, extra?: object): Issue {
  const { label, spec } = place.description as Partial<ValueDescription>
  const path = yupPathTo(place)
  const params = { value, originalValue: place.original, label, path, spec }
  const message: unknown = ValidationError.formatError(
    wording.message as string,
    Object.assign(params, wording.params, extra),
  )
  return { pointer: pointerTo(keysTo(place)), code: wording.code, detail: detailOf(message) }
}

const WHOLE: Record<Mode['source'], string> = {
  json: 'body',
  form: 'body',
  path: 'path',
  query: 'query',
  header: 'headers',
  cookie: 'cookies',
  output: 'reply',
}

/** Like `issueAt`, but the whole value goes by the name of its source, where Yup says "this". */
export function ownIssueAt(
  place: Place,
  wording: Wording,
  value: unknown,
  source: Mode['source'],
  extra?: object,
): Issue {
  const unnamed = !place.up && !(place.description as Partial<ValueDescription>).label
  return issueAt(place, wording, value, unnamed ? { ...extra, label: WHOLE[source] } : extra)
}

/** Mongoose and Joi give their errors the same name, but not these lists. */
export function isValidationError(error: unknown): error is TestError {
  const { name, errors, inner } = (error ?? {}) as Partial<ValidationError>
  return name === 'ValidationError' && Array.isArray(errors) && Array.isArray(inner)
}

/** The issues in an error from a test at `place`, which may name other paths. */
export function issuesOf(error: TestError, place: Place): Issue[] {
  const all = error.inner.length ? error.inner.slice(0, MAX_ISSUES) : [error]
  return all.flatMap(({ path, type, errors }) => {
    const pointer = pointerTo(path ? keysOfYupPath(path, place) : keysTo(place))
    const messages = errors.length ? errors : [undefined]
    return messages.map((message) => ({
      pointer,
      code: type ?? 'custom',
      detail: detailOf(message),
    }))
  })
}

// A locale may give an object, such as a translation key with its values.
function detailOf(message: unknown): string {
  return typeof message === 'string' ? message : (JSON.stringify(message) ?? 'The value is invalid')
}

/** Says what was expected, and never what was sent, unless the user's own message does. */
export function typeIssueAt(
  place: Place,
  description: ValueDescription,
  value: unknown,
  source: Mode['source'],
): Issue {
  const { code, message = `\${path} must be ${expected(description)}` } = description.typeError
  const type = description.kind === 'mixed' ? description.type : description.kind
  return ownIssueAt(place, { code, message }, value, source, { type })
}

function expected(description: ValueDescription): string {
  switch (description.kind) {
    case 'string':
      return 'a string'
    case 'number':
      return 'a number, such as 12 or -0.5'
    case 'boolean':
      return 'a boolean: true or false'
    case 'date':
      return 'a date in ISO 8601 form, such as 2030-12-31 or 2030-12-31T23:59:00Z'
    case 'object':
      return 'an object'
    case 'array':
      return 'an array'
    case 'tuple':
      return `an array of length ${description.items.length}`
    case 'mixed':
      return description.type === 'mixed' ? 'of the expected type' : `a ${description.type}`
    default:
      // The schemas of `yupera/yup` bring messages of their own.
      return `a ${description.kind}`
  }
}
