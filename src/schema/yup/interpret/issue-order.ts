import type { Place } from './place.js'

/**
 * Sorts as Yup does: by the order of fields and items, with a value's own issues after those of its
 * content. Tests and conditions run in another order, as they wait for their siblings.
 */
export function inFieldOrder<Found extends { readonly place: Place }>(found: Found[]): Found[] {
  if (found.length === 1) return found
  const recordKeys: unknown[] = []
  const rankOf = ({ up, key }: Place): number => {
    const parent = up!.description
    if (typeof key === 'number') return key
    if (parent.kind === 'object') return parent.fields.findIndex((field) => field.key === key)
    // A record has too many keys to search. Its issues keep the order in which they were found.
    return recordKeys.includes(key) ? recordKeys.indexOf(key) : recordKeys.push(key) - 1
  }
  const ranked = found.map((one) => {
    const ranks = [Infinity]
    for (let at = one.place; at.up; at = at.up) ranks.unshift(rankOf(at))
    return { one, ranks }
  })
  ranked.sort(({ ranks: ours }, { ranks: theirs }) => {
    const level = ours.findIndex((rank, index) => rank !== theirs[index])
    return level < 0 ? 0 : ours[level]! - theirs[level]!
  })
  return ranked.map(({ one }) => one)
}
