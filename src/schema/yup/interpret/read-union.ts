import { eitherOf } from '../../../yup/either-of.js'
import { pointerTo } from '../../pointer.js'
import type { Description, UnionDescription } from '../describe/description.js'
import { exactModeOf, type Mode } from './mode.js'
import { keysTo, placeOf, type Place } from './place.js'
import type { Visit } from './read-variant.js'
import { Run, type Choice, type Outcome } from './run-state.js'
import { ownIssueAt } from './word-issues.js'

// Only a function that builds its unions anew for each level comes near it.
const MAX_CHOICES = 256

/** Reads a value by the first member that takes it as it is, or else by the first that takes it. */
export function readUnion(
  value: unknown,
  place: Place,
  mode: Mode,
  run: Run,
  visit: Visit,
): unknown {
  const { shared } = run
  const choose = () => outcomeOf(value, place, mode, run, visit)
  const isNested = run.attempt !== undefined
  const outcome =
    isNested && typeof value === 'object' ? remembered(choose, value, place, mode, run) : choose()
  if (!isNested) shared.choices = undefined
  if (!run.trials) run.adopt(outcome.run, place)
  return outcome.clean
}

function outcomeOf(value: unknown, place: Place, mode: Mode, outer: Run, visit: Visit): Outcome {
  const { members } = place.description as UnionDescription
  const depth = outer.runsTests ? 'full' : 'quick'
  const attempt = (member: Description, by: Mode, kind: 'quick' | 'full'): Outcome => {
    const run = new Run(outer.shared, kind)
    const clean = visit(placeOf(place.up, place.key, member, value), by, run)
    run.release(undefined)
    return { clean, run }
  }
  const passed = ({ run }: Outcome) => !run.faults && !run.thrown

  const exact = exactModeOf(mode.source)
  const failures: Outcome[] = []
  for (const converts of [false, true]) {
    for (const [index, member] of members.entries()) {
      if (failures[index] || !(converts || passed(attempt(member, exact, 'quick')))) continue
      const outcome = attempt(member, mode, depth)
      // A test that broke has not said no, so a later member must not take its place.
      if (!outcome.run.faults) return outcome
      failures[index] = outcome
    }
  }
  return refusal(failures, value, place, new Run(outer.shared, depth))
}

/** If only one member has the value's type, its issues are the union's. Otherwise there is one. */
function refusal(failures: readonly Outcome[], value: unknown, place: Place, run: Run): Outcome {
  const firstOf = (failure: Outcome) => failure.run.faults![0]!
  const close = failures.filter((failure) => {
    const fault = firstOf(failure)
    return fault.place.up !== place.up || fault.word().code !== 'typeError'
  })
  if (close.length === 1) return close[0]!
  run.add(place, () => {
    const details = (close.length ? close : failures).map((one) => firstOf(one).word().detail)
    return { pointer: pointerTo(keysTo(place)), code: 'union', detail: eitherOf(details) }
  })
  return { clean: value, run }
}

/** Each member of a recursive union reads all below it again, which would take exponential time. */
function remembered(
  choose: () => Outcome,
  value: unknown,
  place: Place,
  mode: Mode,
  outer: Run,
): Outcome {
  const choices = (outer.shared.choices ??= new Map<unknown, Choice[]>())
  const inputs = [place.description, place.up?.original, place.key, mode, outer.runsTests]
  let known = choices.get(value)
  if (!known) choices.set(value, (known = []))
  const same = known.find((one) => one.inputs.every((input, index) => input === inputs[index]))
  if (same) return same.outcome
  if (known.length < MAX_CHOICES) {
    const outcome = choose()
    known.push({ inputs, outcome })
    return outcome
  }
  const run = new Run(outer.shared, 'quick')
  const wording = { code: 'depth', message: '${path} can be read in too many ways' }
  run.add(place, () => ownIssueAt(place, wording, undefined, mode.source))
  return { clean: undefined, run }
}
