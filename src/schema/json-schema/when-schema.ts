// The JSON Schema of a Yup schema that has `when()`. A branch is a schema that it may turn into.
import type { Description, ValueDescription } from '../yup/describe/description.js'
import { anyOf, orNull } from './any-of-all-of.js'
import { fieldIn, sampleBranchesOf } from './branches.js'
import { hasType, inAny, objectOf, propertiesOf } from './inspect.js'
import { bareType } from './scalar-schema.js'
import type { JsonSchema, View } from './types.js'

const OPEN_OBJECT = { type: 'object', additionalProperties: true }

/** What any branch allows. An object whose own fields choose its branch stays one object. */
export function joinBranches(
  { conditions }: ValueDescription,
  branches: readonly JsonSchema[],
): JsonSchema {
  const readsItself = conditions!.references.some(({ target }) => target === 'self')
  if (!readsItself || !branches.every((one) => one.properties)) return anyOf(branches)
  const joined = objectOf(inAny(branches.map((one) => propertiesOf(one))))
  return branches.some((one) => hasType(one, 'null')) ? orNull(joined) : joined
}

/**
 * All that is known if the branches cannot be listed. Any rule may be lifted, so only types are
 * left, and only those that the sampled branches keep, as Yup's own typings assume that all do.
 */
export function conditionalSchema(description: ValueDescription, view: View): JsonSchema {
  return sharedType([description, ...sampleBranchesOf(description)], view)
}

function sharedType([first, ...others]: readonly Description[], view: View): JsonSchema {
  if (!first || !('rules' in first) || others.some(({ kind }) => kind !== first.kind)) return {}
  if (first.kind === 'array' || first.kind === 'tuple') return orNull({ type: 'array', items: {} })
  if (first.kind === 'union') return {}
  if (first.kind === 'record' || first.kind === 'variant') return orNull(OPEN_OBJECT)
  if (first.kind !== 'object') return orNull(bareType(first))

  const properties = first.fields.flatMap(({ key, description }) => {
    const isSent = 'rules' in description && !(description.strip && view === 'output')
    const versions = [description, ...others.flatMap((other) => fieldIn(other, key) ?? [])]
    return isSent ? [[key, sharedType(versions, view)] as const] : []
  })
  const named = properties.length > 0 && { properties: Object.fromEntries(properties) }
  return orNull({ ...OPEN_OBJECT, ...named })
}
