// What `lazy` and `when` may turn into, as far as that can be known without a request.
import type {
  Description,
  LazyDescription,
  ObjectDescription,
  OpaqueDescription,
  Scope,
  ValueDescription,
} from '../yup/description.js'
import { isFixed } from '../yup/kinds.js'

const MAX_COMBINATIONS = 256

const targets = new WeakMap<Description, Description | undefined>()

/** The one schema behind `lazy(() => schema)`, or behind a schema that only Yup can read. */
export function targetOf(given: LazyDescription | OpaqueDescription): Description | undefined {
  if (!targets.has(given)) {
    const target = attempt(() => (given.kind === 'lazy' ? given.constant?.() : given.resolve({})))
    const conditional =
      given.kind === 'opaque' && (target as ValueDescription)?.schema !== given.schema
    targets.set(given, conditional ? undefined : target)
  }
  return targets.get(given)
}

/** Whether each call makes new `lazy` schemas, so that following them may never end. */
export function isFactory(lazy: LazyDescription): boolean {
  const known = laziesIn(targetOf(lazy))
  return laziesIn(attempt(() => lazy.constant?.())).some((one) => !known.includes(one))
}

function laziesIn(description: Description | undefined): Description[] {
  switch (description?.kind) {
    case 'lazy':
      return [description]
    case 'object':
      return description.fields.flatMap((field) => laziesIn(field.description))
    case 'array':
      return laziesIn(description.item)
    case 'tuple':
      return description.items.flatMap(laziesIn)
    default:
      return []
  }
}

/** Every schema that `when` can give, if it reads only siblings whose values can be listed. */
export function branchesOf(
  description: ValueDescription,
  parent: ObjectDescription | undefined,
): Description[] | undefined {
  let parents: object[] = [{}]
  for (const { key, target } of description.conditions!.references) {
    const sibling = target === 'sibling' && parent?.fields.find((field) => field.key === key)
    const values = sibling && valuesOf(sibling.description)
    if (!values || parents.length * values.length > MAX_COMBINATIONS) return undefined
    parents = parents.flatMap((fields) => values.map((value) => ({ ...fields, [key]: value })))
  }
  const branches = parents.map((fields) => branchAt(description, { parent: fields }))
  return branches.every((branch) => branch !== undefined) ? branches : undefined
}

/** Whether a condition keeps the type, as Yup's own typings assume. Two samples may show not. */
export function keepsType(description: ValueDescription): boolean {
  return [undefined, true].every((value) => {
    const fields = Object.fromEntries(
      description.conditions!.references.map(({ head }) => [head, value]),
    )
    const branch = branchAt(description, { parent: fields, context: fields })
    return !branch || branch.kind === description.kind
  })
}

function branchAt({ conditions }: ValueDescription, scope: Scope): Description | undefined {
  return attempt(() => conditions!.resolve(scope))
}

function valuesOf(sibling: Description): unknown[] | undefined {
  if (!isFixed(sibling) || sibling.strip || sibling.oneOf?.references.length) return undefined
  const values = sibling.oneOf?.values ?? (sibling.kind === 'boolean' ? [true, false] : undefined)
  const absent = sibling.optional && sibling.default?.computed !== false
  return values && [...values, ...(absent ? [undefined] : []), ...(sibling.nullable ? [null] : [])]
}

/** The user's function may count on a request. Its schema is then documented as unknown. */
function attempt(resolve: () => Description | undefined): Description | undefined {
  try {
    return resolve()
  } catch {
    return undefined
  }
}
