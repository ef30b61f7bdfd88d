import { classify, reachable, referredBy } from './graph.js'
import { groupBy } from './group-by.js'
import { originalOf } from './original.js'
import type { Definition } from './types.js'

/** The definitions behind each component, by its name. The first of them gives its schema. */
export function nameComponents(roots: readonly Definition[]): Map<string, Definition[]> {
  const used = [...reachable(roots, ({ body }) => referredBy(body))]
  const all = reachable(used, ({ body, claim }) => referredBy([body, claim?.views]))
  const [exact, loose] = [classify(all, false), classify(all, true)]

  const named = new Set([
    ...originals(used, exact),
    ...used.filter((one) => one.name && !one.claim),
  ])
  const unnamedIn = ({ body }: Definition): Definition[] =>
    referredBy(body).filter((other) => !named.has(other))
  const recursive = used.filter(
    (one) => !named.has(one) && reachable(unnamedIn(one), unnamedIn).has(one),
  )

  // The input view stands for both where output only adds that it has no other fields.
  const groups = [...groupBy([...named, ...recursive], (one) => exact.get(one)).values()]
  const components = [...groupBy(groups, ([first]) => loose.get(first!)).values()].flatMap(
    (alike) => {
      const inputs = alike.filter(([first]) => first!.view === 'input')
      return inputs.length === 1 ? [[...new Set([...inputs[0]!, ...alike.flat()])]] : alike
    },
  )
  return withNames(components, (one) => (named.has(one) ? one.name! : 'Recursive'))
}

/** The definitions that have a right to their `id`. */
function originals(used: readonly Definition[], exact: Map<Definition, number>): Definition[] {
  const byId = groupBy(
    used.filter(({ claim }) => claim),
    ({ name }) => name!,
  )
  return [...byId].flatMap(([id, claimants]) => {
    const variantOf = ({ claim }: Definition): string =>
      `${exact.get(claim!.views.input)} ${exact.get(claim!.views.output)}`
    const variants = [...groupBy(claimants, variantOf).values()]
    const schemas = variants.map((variant) => variant.map(({ claim }) => claim!.description))
    const original = originalOf(id, schemas)
    return original ? variants[schemas.indexOf(original)]! : []
  })
}

function withNames(
  components: readonly Definition[][],
  wishOf: (definition: Definition) => string,
): Map<string, Definition[]> {
  const names = new Map<string, Definition[]>()
  const isInput = (members: Definition[]): boolean => members.every(({ view }) => view === 'input')
  const outputs = new Set(components.flatMap((one) => (isInput(one) ? [] : wishOf(one[0]!))))
  const wishes = components.map((members) => {
    const wish = wishOf(members[0]!)
    const suffix = isInput(members) && outputs.has(wish) ? 'Input' : ''
    const name = wish.replace(/[^\w.-]/g, '_') + suffix
    // A name that the user gave is served before one that was made up.
    return { members, name, rank: members[0]!.claim && name === members[0]!.name ? 0 : 1 }
  })
  for (const { members, name } of wishes.sort((one, other) => one.rank - other.rank)) {
    names.set(unusedName(name, names), members)
  }
  return names
}

/** `name`, or if that is taken, `name2`, `name3` and so on. */
export function unusedName(name: string, taken: { has(name: string): boolean }): string {
  let free = name
  for (let number = 2; taken.has(free); number++) free = `${name}${number}`
  return free
}
