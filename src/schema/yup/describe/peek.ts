// What a route asks of a schema while it is being built. That must be quick, and a `lazy` may name
// what does not exist yet, so these look at the schema itself and not at its description.
import { blueprintOf } from '../../../yup/blueprint.js'
import type { FieldNames } from '../../contract.js'
import type { Internals } from './internals.js'

type Peeked = Partial<Internals>

/** The top-level keys. Those of a variant or union are those of all its members. */
export function yupFieldNames(schema: object): FieldNames {
  const { fields, transforms, conditions } = schema as Peeked
  const blueprint = blueprintOf(schema)
  const members = blueprint && 'members' in blueprint ? blueprint.members.map(yupFieldNames) : []
  const names = [...new Set([...Object.keys(fields ?? {}), ...members.flatMap((one) => one.names)])]
  const changes = transforms?.length !== 0 || conditions?.length !== 0
  return { names, open: !names.length || changes || members.some(({ open }) => open) }
}

/** The schemas just inside one, each with the key that it adds to a path, if any. */
export function innerSchemasOf(schema: object): [key: string | undefined, schema: object][] {
  const { fields, innerType, spec } = schema as Peeked
  const blueprint = blueprintOf(schema)
  if (blueprint?.kind === 'record') return [[undefined, blueprint.values]]
  if (blueprint && 'members' in blueprint) return blueprint.members.map((one) => [undefined, one])
  if (innerType) return [[undefined, innerType]]
  return Object.entries(fields ?? spec?.types ?? {}).filter(([, inner]) => inner)
}

/** The path of a `file()` in a schema. */
export function yupFilePath(schema: object): string[] | undefined {
  if ((schema as Peeked).type === 'file') return []
  for (const [key, inner] of innerSchemasOf(schema)) {
    const path = yupFilePath(inner)
    if (path) return key === undefined ? path : [key, ...path]
  }
  return undefined
}

/** Whether the schema that an absent value is read by has a default. */
export function yupHasDefault(schema: object): boolean {
  return ((schema as Internals).resolve({}) as Peeked).spec?.default !== undefined
}
