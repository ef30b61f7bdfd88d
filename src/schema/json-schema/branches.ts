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

/**
 * Every schema that `when` can give, if it reads only fields whose values can be listed: its
 * siblings, or with a leading dot, its own.
 */
export function branchesOf(
  description: ValueDescription,
  parent: ObjectDescription | undefined,
): Description[] | undefined {
  let scopes = [{ parent: {}, value: {} }]
  for (const { key, head, target } of description.conditions!.references) {
    const isOwn = target === 'self'
    const field = isOwn ? fieldIn(description, key.slice(1)) : fieldIn(parent, key)
    const listed = target !== 'context' && field && valuesOf(field)
    if (!listed || scopes.length * listed.length > MAX_COMBINATIONS) return undefined
    const holder = isOwn ? 'value' : 'parent'
    scopes = scopes.flatMap((scope) =>
      listed.map((value) => ({ ...scope, [holder]: { ...scope[holder], [head]: value } })),
    )
  }
  const branches = scopes.map((scope) => branchAt(description, scope))
  return branches.every((branch) => branch !== undefined) ? branches : undefined
}

/** What `when` gives if all that it reads is absent, and if all is `true`. */
export function sampleBranchesOf(description: ValueDescription): Description[] {
  return [undefined, true].flatMap((value) => {
    const fields = Object.fromEntries(
      description.conditions!.references.map(({ head }) => [head, value]),
    )
    const own = description.kind === 'object' && { value: fields }
    return branchAt(description, { parent: fields, context: fields, ...own }) ?? []
  })
}

export function fieldIn(holder: Description | undefined, key: string): Description | undefined {
  if (holder?.kind !== 'object') return undefined
  return holder.fields.find((field) => field.key === key)?.description
}

function branchAt({ conditions }: ValueDescription, scope: Scope): Description | undefined {
  return attempt(() => conditions!.resolve(scope))
}

function valuesOf(field: Description): unknown[] | undefined {
  if (!isFixed(field) || field.strip || field.oneOf?.references.length) return undefined
  const values = field.oneOf?.values ?? (field.kind === 'boolean' ? [true, false] : undefined)
  const absent = field.optional && field.default?.computed !== false
  return values && [...values, ...(absent ? [undefined] : []), ...(field.nullable ? [null] : [])]
}
