import { MAX_ISSUES, type Issue } from '../contract.js'
import type { Choices, Rule, RunTest, ValueDescription, Wording } from './description.js'
import { issueAt, issuesOf, typeIssueAt } from './issues.js'
import { isTypeOf } from './kinds.js'
import { scopeAt, subjectAt, type Place } from './place.js'
import { holdsOf, looksAround } from './rules.js'
import type { Run } from './run.js'

/** Checks presence and type. If it fails, no other check of the value makes sense. */
export function checkType(
  place: Place,
  description: ValueDescription,
  value: unknown,
  run: Run,
): boolean {
  if (value === undefined) {
    if (description.optional) return true
    run.add(issueAt(place, description.whenAbsent, value))
  } else if (value === null) {
    if (description.nullable) return true
    run.add(issueAt(place, description.whenNull, value))
  } else {
    if (isTypeOf(description, value)) return true
    run.add(typeIssueAt(place, description, value))
  }
  return false
}

/** Checks choices and rules. `unknownKeys` are the keys that a closed object should not have. */
export function checkRules(
  place: Place,
  description: ValueDescription,
  value: unknown,
  run: Run,
  unknownKeys?: readonly string[],
): void {
  const check = () => {
    if (!checkChoices(place, description, value, run)) return
    for (const rule of description.rules) {
      if ('run' in rule) {
        runTest(place, rule.run, value, run)
      } else if (rule.kind === 'closed') {
        if (unknownKeys?.length) run.add(issueAt(place, rule, value, listed(unknownKeys)))
      } else if (value != null && !holdsOf(rule, description.kind)!(value as never)) {
        run.add(issueAt(place, wordingOf(rule, value), value))
      }
    }
  }
  if (run.full) return
  if (looksAround(description)) run.postpone(check)
  else check()
}

function checkChoices(place: Place, description: ValueDescription, value: unknown, run: Run) {
  const passes = (choices: Choices, wanted: boolean) => {
    const scope = scopeAt(place, value)
    const resolved = choices.references.length
      ? [...choices.values, ...choices.references.map(({ get }) => get(scope))]
      : choices.values
    if (resolved.includes(value) === wanted) return true
    run.add(issueAt(place, choices, value, { resolved }))
    return false
  }
  const { oneOf, notOneOf } = description
  const listed = !oneOf || value == null || passes(oneOf, true)
  return (!notOneOf || passes(notOneOf, false)) && listed
}

function listed(keys: readonly string[]): object {
  const names = keys.slice(0, MAX_ISSUES).join(', ') + (keys.length > MAX_ISSUES ? ', ...' : '')
  return { unknown: names, properties: names }
}

const STOCK_INTEGER = '${path} must be an integer'

// Yup's message would puzzle someone who did send an integer.
function wordingOf(rule: Rule, value: unknown): Wording {
  if (rule.kind !== 'integer' || !Number.isInteger(value) || rule.message !== STOCK_INTEGER) {
    return rule
  }
  const range = `from ${Number.MIN_SAFE_INTEGER} to ${Number.MAX_SAFE_INTEGER}`
  return { code: rule.code, message: `${STOCK_INTEGER} ${range}` }
}

function runTest(place: Place, test: RunTest, value: unknown, run: Run): void {
  let outcome: readonly Issue[] | undefined
  let report = (issues: readonly Issue[]) => void (outcome = issues)
  const threw = (error: unknown) => {
    run.caught(error)
    report([])
  }
  try {
    const subject = subjectAt(place, value)
    test(subject, (error) => report(error ? issuesOf(error, place) : []), threw)
  } catch (error) {
    threw(error)
  }
  if (outcome) for (const issue of outcome) run.add(issue)
  else run.await(new Promise((resolve) => (report = (issues) => void resolve(issues))))
}
