// Reads what makes one value depend on another: `ref`, `when` and `lazy`.
import { takesNothing } from '../../../yup/blueprint.js'
import type { Conditions, Describe, LazyDescription, Reference } from './description.js'
import { isYupSchema, type Internals, type YupRef } from './internals.js'

export function referenceOf(reference: unknown): Reference {
  const ref = reference as YupRef
  return {
    key: ref.key,
    target: ref.isContext ? 'context' : ref.isValue ? 'self' : 'sibling',
    head: /[^.[\]'"]+/.exec(ref.path)?.[0] ?? '',
    mapped: ref.map !== undefined,
    get: ({ value, parent, context }) => ref.getValue(value, parent, context),
  }
}

export function conditionsOf(schema: Internals, describe: Describe): Conditions | undefined {
  if (!schema.conditions.length) return undefined
  return {
    references: schema.conditions.flatMap(({ refs }) => refs.map(referenceOf)),
    resolve: (scope) => describe(schema.resolve(scope)),
  }
}

export function describeLazy(schema: Internals, describe: Describe): LazyDescription {
  const { builder, spec } = schema
  const constant = () => {
    const built = builder!()
    if (!isYupSchema(built)) throw new TypeError('A lazy() function must return a schema')
    return describe(spec.optional ? built.optional() : built)
  }
  return {
    kind: 'lazy',
    schema,
    label: spec?.label,
    meta: spec?.meta,
    resolve: (scope) => describe(schema.resolve(scope)),
    constant: builder && takesNothing(builder) ? constant : undefined,
  }
}
