// Reads what changes a value: transforms and the default.
import { takesNothing } from '../../../yup/blueprint.js'
import type { Default, Transform } from './description.js'
import type { Internals } from './internals.js'
import { transformKindOf, type Stock } from './stock.js'

export function transformsOf(schema: Internals, stock: Stock): Transform[] {
  const transforms: Transform[] = []
  for (const own of schema.transforms) {
    const kind = transformKindOf(own, stock)
    if (kind === 'conversion') continue
    transforms.push({
      kind,
      apply: (value, original, scope) => own.call(schema, value, original, schema, scope),
    })
  }
  return transforms
}

export function defaultOf(schema: Internals): Default | undefined {
  const given = schema.spec.default
  if (given === undefined) return undefined
  if (typeof given === 'function') {
    return { computed: true, get: (scope) => given.call(schema, scope) }
  }
  if (typeof given !== 'object' || given === null) return { computed: false, get: () => given }
  // Yup copies a default with the rest of its `spec`.
  return { computed: false, get: () => schema.clone().spec.default }
}

/** Yup's options, which hold the parent, are a default's first argument and a transform's fourth. */
export function readsParent({ spec, transforms }: Internals): boolean {
  if (typeof spec.default === 'function' && !takesNothing(spec.default)) return true
  return transforms.some(({ length }) => length >= 4)
}

/** Whether Yup's `from('a.b')` threw because `a` is a scalar, which simply has no `b` to move. */
export function isFromScalar(error: unknown): boolean {
  return error instanceof TypeError && error.message.startsWith("Cannot use 'in' operator")
}
