import { isDeeperThan } from '../../depth.js'
import { caseless } from './caseless-headers.js'
import { coercerOf, isCoerced } from './coerce.js'
import { dataOf, entriesOfMap } from './from-handler.js'
import { withoutProto } from './keep-content.js'
import type { Transform, ValueDescription } from '../describe/description.js'
import { isFromScalar } from '../describe/read-transforms.js'
import { ownIssueAt } from './word-issues.js'
import { holdsKeys, isScalar, isTypeOf } from '../describe/kinds.js'
import { isAbsentWhenEmpty, listFromText } from './from-text.js'
import type { Mode } from './mode.js'
import { castOptionsAt, type Place } from './place.js'
import type { Run } from './run-state.js'

/** What `convert` gives for a value that it has refused. */
export const REFUSED = Symbol('refused')

const MAX_JSON_DEPTH = 64

/** Yup's cast of the value itself, not of what it holds: conversion, transforms, then default. */
export function convert(
  place: Place,
  description: ValueDescription,
  mode: Mode,
  run: Run,
): unknown {
  let value = place.original
  if (value != null && isScalar(description) && isCoerced(description, mode)) {
    value = coercerOf(description, mode)(value)
  } else if (mode.source === 'output' && holdsKeys(description)) {
    if (value instanceof Map) value = entriesOfMap(value)
    else if (description.kind === 'record') value = dataOf(value)
  }
  if (place.original !== undefined && !mode.strict) {
    for (const transform of description.transforms) {
      const given = value
      value = applied(transform, given, place, description, mode, run)
      if (typeof given === 'string' && parsedTooDeep(value, place, description, run)) return REFUSED
      if (mode.source === 'header' && description.kind === 'object') value = caseless(value)
    }
  }
  if (mode.text) value = fromText(value, place, description, mode)
  if (value !== undefined) return value

  if (description.default) {
    const { computed, get } = description.default
    try {
      return computed ? get(castOptionsAt(place, value, run.shared.context)) : get()
    } catch (error) {
      run.caught(place, error)
    }
  }
  return description.kind === 'object' && description.builtWhenAbsent && !mode.strict ? {} : value
}

/** The request's own limit saw only a string where `json()` finds objects and arrays. */
function parsedTooDeep(value: unknown, place: Place, description: ValueDescription, run: Run) {
  if (run.shared.source === 'output' || !(holdsKeys(description) || description.kind === 'array'))
    return false
  if (!isDeeperThan(value, MAX_JSON_DEPTH)) return false
  const message = `\${path} is nested deeper than the limit of ${MAX_JSON_DEPTH} levels`
  run.add(place, () => ownIssueAt(place, { code: 'depth', message }, undefined, run.shared.source))
  return true
}

// After the transforms, so that these see the text as it was sent.
function fromText(value: unknown, place: Place, description: ValueDescription, mode: Mode) {
  if (description.kind === 'array' || description.kind === 'tuple') {
    const own =
      description.transforms.length > 0 && Array.isArray(value) && value !== place.original
    return own ? value : listFromText(description, value, mode)
  }
  const empty = place.original === '' && value !== null && isAbsentWhenEmpty(description)
  return empty && (description.kind === 'union' || !isTypeOf(description, value))
    ? undefined
    : value
}

function applied(
  { kind, apply }: Transform,
  given: unknown,
  place: Place,
  description: ValueDescription,
  mode: Mode,
  run: Run,
): unknown {
  // A transform that copies that key by assignment would set the prototype of its result.
  const value = withoutProto(given)
  const listed = () => (mode.text ? fromText(value, place, description, mode) : value)
  if (kind === 'json') return apply(value)
  if (kind === 'ensure') {
    const list = listed()
    return apply(list, mode.text ? list : place.original)
  }
  if (kind !== 'custom') {
    // Yup's own transforms throw on a wrong type, which the type check reports better.
    const typed = description.kind === 'array' ? listed() : value
    try {
      return isTypeOf(description, typed) ? apply(typed) : typed
    } catch (error) {
      // `compact()` and `transformKeys()` call the user's function.
      if (kind !== 'from' || !isFromScalar(error)) run.caught(place, error)
      return typed
    }
  }

  const scope = castOptionsAt(place, value, run.shared.context)
  try {
    try {
      return apply(value, place.original, scope)
    } catch (error) {
      // A transform written for an array cannot know that `tag=a` is one.
      const list = Array.isArray(value) ? undefined : listed()
      if (!Array.isArray(list)) throw error
      return apply(list, place.original, scope)
    }
  } catch (error) {
    const absent = mode.text && place.original === '' && listed() === undefined
    if (!absent) run.caught(place, error)
    return value
  }
}
