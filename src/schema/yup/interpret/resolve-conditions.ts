import type { Description } from '../describe/description.js'
import { issueAt, ownIssueAt } from './word-issues.js'
import { type Place } from './place.js'
import { Resolutions, type Chooser } from './reuse-resolutions.js'
import type { Run } from './run-state.js'

// Far above any real data, and well below the stack's limit.
const MAX_DEPTH = 500

/** Asks `lazy` or `when` for the schema of `value`. Returns nothing if there is none to read by. */
export function resolved(
  place: Place,
  chooser: Chooser,
  value: unknown,
  run: Run,
): Description | undefined {
  let depth = 0
  for (let at = place.up; at; at = at.up) depth++
  if (depth > MAX_DEPTH) {
    const message = `The value holds a cycle, or is nested more than ${MAX_DEPTH} deep`
    run.add(place, () => issueAt(startOfCycle(place), { code: 'depth', message }, undefined))
    return undefined
  }

  try {
    const { shared } = run
    shared.resolutions ??= new Resolutions(shared.context)
    const description = shared.resolutions.resolve(chooser, place, value)
    return isBuildingItself(place, description) ? undefined : description
  } catch (error) {
    // `lazy((value) => schemas[value.kind])` throws this for null, or for an unknown kind.
    if (place.description.kind === 'lazy' && error instanceof TypeError) {
      const message = '${path} does not have any of the expected forms'
      run.add(place, () =>
        ownIssueAt(place, { code: 'typeError', message }, undefined, run.shared.source),
      )
    } else {
      run.caught(place, error)
    }
    return undefined
  }
}

/** The first place whose value encloses itself, so that the issue does not name 500 keys. */
function startOfCycle(place: Place): Place {
  const path: Place[] = []
  for (let at: Place | undefined = place; at; at = at.up) path.unshift(at)
  const seen = new Set<unknown>()
  return path.find(({ original }) => seen.size === seen.add(original).size) ?? place
}

/** An absent object is built from `{}`, which for a recursive schema would never end. */
function isBuildingItself(place: Place, description: Description): boolean {
  if (place.original !== undefined || description.kind !== 'object') return false
  if (!description.builtWhenAbsent) return false
  const keys = (other: Description) =>
    other.kind === 'object' && other.fields.map(({ key }) => key).join()
  for (let at = place.up; at && at.original === undefined; at = at.up) {
    if (keys(at.description) === keys(description)) return true
  }
  return false
}
