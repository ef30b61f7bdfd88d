// What `lazy` and `when` may turn into, as far as that can be known without a request.
import type {
  Description,
  LazyDescription,
  ObjectDescription,
  Scope,
  ValueDescription,
} from '../yup/describe/description.js'
import { childrenOf, isFixed } from '../yup/describe/kinds.js'
import { attempt, targetOf } from '../yup/describe/unwrap-lazy.js'

const MAX_COMBINATIONS = 256

/** Whether each call makes new `lazy` schemas, so that following them may never end. */
export function isFactory(lazy: LazyDescription): boolean {
  const known = laziesIn(targetOf(lazy))
  return laziesIn(attempt(() => lazy.constant?.())).some((one) => !known.includes(one))
}

function laziesIn(description: Description | undefined): Description[] {
  if (!description) return []
  return description.kind === 'lazy' ? [description] : childrenOf(description).flatMap(laziesIn)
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
