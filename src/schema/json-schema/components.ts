import { isDeepStrictEqual } from 'node:util'
import { referredBy } from './graph.js'
import { groupBy } from './group-by.js'
import { nameComponents } from './naming.js'
import { Definition, isRecord, MEMBER_TAGS, type JsonSchema } from './types.js'

interface Component {
  readonly name: string
  readonly body: JsonSchema
  readonly notes: JsonSchema
}

/**
 * Copies `value`, with each `Definition` in it written out in place or turned into a reference to
 * `#/components/schemas`, and gives those components.
 */
export function resolveComponents<Value>(value: Value): {
  resolved: Value
  schemas: Record<string, JsonSchema>
} {
  const components = new Map<Definition, Component>()
  const inherited = new Map<string | undefined, JsonSchema>()
  for (const [name, members] of nameComponents(referredBy(value))) {
    const component = { name, body: members[0]!.body, notes: commonNotes(members) }
    for (const member of members) components.set(member, component)
    if (members[0]!.claim) inherited.set(members[0]!.name, component.notes)
  }
  const reached = new Set<Component>()

  function resolve(given: unknown): unknown {
    if (Array.isArray(given)) return given.map(resolve)
    if (!isRecord(given)) return given
    const { $ref, ...beside } = given
    if ($ref instanceof Definition) return resolve(substitute($ref, beside))
    const entries = Object.entries(given).filter(([, inner]) => inner !== undefined)
    const schema = Object.fromEntries(entries.map(([key, inner]) => [key, resolve(inner)]))
    return MEMBER_TAGS in given ? withMapping(schema, given[MEMBER_TAGS] as string[][]) : schema
  }

  function substitute(definition: Definition, beside: JsonSchema): JsonSchema {
    const { body, notes, name } = definition
    const component = components.get(definition)
    if (!component) {
      // The description and examples of a `pick` are those of the whole, which they do not fit.
      const own = except(notes, { ...inherited.get(name), minLength: undefined })
      const clashes = Object.keys(beside).some((key) => key in body && key !== 'default')
      return clashes ? { allOf: [body], ...own, ...beside } : { ...body, ...own, ...beside }
    }
    reached.add(component)
    const own = except(notes, component.notes)
    const type = 'minLength' in own && { type: 'string' }
    return { $ref: `#/components/schemas/${component.name}`, ...type, ...own, ...beside }
  }

  const resolved = resolve(value) as Value
  const schemas: [string, JsonSchema][] = []
  for (const { name, body, notes } of reached) {
    schemas.push([name, resolve({ ...body, ...notes }) as JsonSchema])
  }
  schemas.sort(([one], [other]) => (one < other ? -1 : 1))
  return { resolved, schemas: Object.fromEntries(schemas) }
}

/** Without a mapping, tools take a component's name for its tag. */
function withMapping(schema: JsonSchema, tags: readonly string[][]): JsonSchema {
  const pairs = (schema.oneOf as JsonSchema[]).flatMap(({ $ref }, index) =>
    $ref ? tags[index]!.map((tag) => [tag, $ref]) : [],
  )
  const mapping = pairs.length > 0 && { mapping: Object.fromEntries(pairs) as JsonSchema }
  return { ...schema, discriminator: { ...(schema.discriminator as JsonSchema), ...mapping } }
}

/** The notes that every use has, each as most of them have it. */
function commonNotes(members: readonly Definition[]): JsonSchema {
  const common: JsonSchema = {}
  for (const key of Object.keys(members[0]!.notes)) {
    const values = members.map(({ notes }) => notes[key])
    if (values.includes(undefined)) continue
    const groups = [...groupBy(values, (value) => JSON.stringify(value)).values()]
    common[key] = groups.sort((one, other) => other.length - one.length)[0]![0]
  }
  return common
}

function except(notes: JsonSchema, said: JsonSchema): JsonSchema {
  const entries = Object.entries(notes)
  return Object.fromEntries(entries.filter(([key, value]) => !isDeepStrictEqual(value, said[key])))
}
