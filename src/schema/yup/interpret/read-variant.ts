import { fieldOf } from '../../own-field.js'
import type { Description, VariantDescription } from '../describe/description.js'
import type { Mode } from './mode.js'
import { placeOf, type Place } from './place.js'
import type { Run } from './run-state.js'
import { issueAt } from './word-issues.js'

/** The interpreter, which calls this file and is called by it. */
export type Visit = (place: Place, mode: Mode, run: Run) => unknown

/** Reads an object by the member that its tag names. */
export function readVariant(
  value: object,
  place: Place,
  mode: Mode,
  run: Run,
  visit: Visit,
): unknown {
  const { key, tags, wrongTag } = place.description as VariantDescription
  const given = fieldOf(value, key)
  const tagAt = (field: Description) => placeOf(place, key, field, given)
  place.content = value

  let member = tags.get(given)?.member
  if (!member) {
    // The tag may need converting, as `2` in a query does, or be left to a default.
    run.trials++
    member = [...tags].find(([tag, { field }]) => visit(tagAt(field), mode, run) === tag)?.[1]
      .member
    run.trials--
  }
  if (member) return visit(placeOf(place.up, place.key, member, value), mode, run)

  const at = tagAt(tags.values().next().value!.field)
  run.add(at, () => issueAt(at, wrongTag, given, { resolved: [...tags.keys()] }))
  // Tests around it must not be handed fields that nothing has checked.
  return {}
}
