import type {
  Description,
  LazyDescription,
  OpaqueDescription,
  ValueDescription,
} from './description.js'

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

/** The user's function may count on a request. Its schema is then unknown. */
export function attempt(resolve: () => Description | undefined): Description | undefined {
  try {
    return resolve()
  } catch {
    return undefined
  }
}
