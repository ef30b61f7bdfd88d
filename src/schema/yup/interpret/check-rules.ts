import { MAX_ISSUES } from '../../contract.js'
import type { Choices, Rule, RunTest, ValueDescription, Wording } from '../describe/description.js'
import { issueAt, ownIssueAt, typeIssueAt } from './word-issues.js'
import { isTypeOf } from '../describe/kinds.js'
import { scopeAt, testOptionsAt, type Place } from './place.js'
import { holdsOf, looksAround } from './built-in-rules.js'
import type { Check, Ending, Run } from './run-state.js'

/** Checks presence and type. If it fails, no other check of the value makes sense. */
export function checkType(
  place: Place,
  description: ValueDescription,
  value: unknown,
  run: Run,
): boolean {
  const isAbsent = value === undefined
  const passes = isAbsent
    ? description.optional
    : value === null
      ? description.nullable
      : isTypeOf(description, value)
  if (!passes) refuseType(place, description, value, run)
  return passes
}

// Apart from its caller, which would otherwise allocate for this closure on every value.
function refuseType(place: Place, description: ValueDescription, value: unknown, run: Run): void {
  const { source } = run.shared
  run.add(place, () => {
    if (value !== undefined && value !== null) return typeIssueAt(place, description, value, source)
    const wording = value === null ? description.whenNull : description.whenAbsent
    return ownIssueAt(place, wording, value, source)
  })
}

function refuse(place: Place, wording: Wording, value: unknown, run: Run, extra?: object): void {
  run.add(place, () => issueAt(place, wording, value, extra))
}

/** Checks choices and rules. `unknownKeys` are the keys that a closed object should not have. */
export function checkRules(
  place: Place,
  description: ValueDescription,
  value: unknown,
  run: Run,
  unknownKeys?: readonly string[],
): void {
  const { rules, oneOf, notOneOf } = description
  if (run.full || run.trials || !(rules.length || oneOf || notOneOf)) return
  const check = { place, value, unknownKeys, start }
  if (run.runsTests && looksAround(description)) run.postpone(check)
  else start(check, run)
}

function start({ place, value, unknownKeys }: Check, run: Run): void {
  const { rules, kind, oneOf, notOneOf } = place.description as ValueDescription
  const isListed = !oneOf || value == null || checkChoices(place, oneOf, true, value, run)
  if ((notOneOf && !checkChoices(place, notOneOf, false, value, run)) || !isListed) return
  for (const rule of rules) {
    if ('run' in rule) {
      // An attempt cannot wait for it, so it runs only if that member is chosen, in its turn.
      if (run.attempt && rule.isAsync) run.queue(checkOfTest(place, rule, value))
      else if (run.runsTests) runTest(place, rule, value, run)
    } else if (rule.kind === 'closed') {
      if (unknownKeys?.length) refuse(place, rule, value, run, listed(unknownKeys))
    } else if (value != null && !holdsOf(rule, kind)!(value as never)) {
      refuse(place, wordingOf(rule, value, run), value, run)
    }
  }
}

/** Reports the bounds that an array or record breaks. Its other tests would get unchecked content. */
export function checkSize(
  place: Place,
  { rules, kind }: ValueDescription,
  value: unknown,
  run: Run,
): void {
  for (const rule of rules) {
    if (rule.kind === 'bound' && !holdsOf(rule, kind)!(value as never))
      refuse(place, rule, value, run)
  }
}

function checkChoices(place: Place, choices: Choices, wanted: boolean, value: unknown, run: Run) {
  const { values, references } = choices
  const scope = scopeAt(place, value, run.shared.context)
  const resolved = references.length
    ? [...values, ...references.map(({ get }) => get(scope))]
    : values
  if (resolved.includes(value) === wanted) return true
  refuse(place, choices, value, run, { resolved })
  return false
}

function listed(keys: readonly string[]): object {
  const names = keys.slice(0, MAX_ISSUES).join(', ') + (keys.length > MAX_ISSUES ? ', ...' : '')
  return { unknown: names, properties: names }
}

const STOCK_INTEGER = '${path} must be an integer'

const EMPTY_IN_REPLY = '${path} is empty, which required() refuses: defined() allows that'

// Yup's messages would puzzle someone who did return a string, or did send an integer.
function wordingOf(rule: Rule, value: unknown, { shared: { source } }: Run): Wording {
  if (rule.kind === 'nonEmpty' && source === 'output') {
    return { code: rule.code, message: EMPTY_IN_REPLY }
  }
  if (rule.kind !== 'integer' || !Number.isInteger(value) || rule.message !== STOCK_INTEGER) {
    return rule
  }
  const range = `from ${Number.MIN_SAFE_INTEGER} to ${Number.MAX_SAFE_INTEGER}`
  return { code: rule.code, message: `${STOCK_INTEGER} ${range}` }
}

const NOT_COMPARABLE = '${path} cannot be compared with the field that bounds it'

// `min(ref('a'))` throws this if `a` was sent as `{"valueOf":1,"toString":1}`.
function isNotComparable({ kind }: Rule, error: unknown): boolean {
  return kind === 'referenceBound' && String(error).includes('object to primitive value')
}

function checkOfTest(place: Place, rule: Rule & { run: RunTest }, value: unknown): Check {
  return {
    place,
    value,
    unknownKeys: undefined,
    start: (_, run) => runTest(place, rule, value, run),
  }
}

const PASSED: Ending = () => {}

function runTest(place: Place, rule: Rule & { run: RunTest }, value: unknown, run: Run): void {
  let ending: Ending | undefined
  let resolve: ((ending: Ending) => void) | undefined
  const end = (error: unknown, threw: boolean) => {
    ending = error === null && !threw ? PASSED : failureOf(error, place, rule, value)
    resolve?.(ending)
  }
  try {
    const options = testOptionsAt(place, value, run.shared.context)
    rule.run(
      options,
      (error) => end(error, false),
      (error) => end(error, true),
    )
  } catch (error) {
    end(error, true)
  }
  if (ending) ending(run)
  else run.await(new Promise((given) => (resolve = given)))
}

/** `error` is the test's verdict, or what it threw. */
function failureOf(error: unknown, place: Place, rule: Rule, value: unknown): Ending {
  if (!isNotComparable(rule, error)) return (run) => run.caught(place, error)
  return (run) => refuse(place, { code: rule.code, message: NOT_COMPARABLE }, value, run)
}
