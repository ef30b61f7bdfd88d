import { MAX_ISSUES, type Issue } from '../../contract.js'
import type {
  ArrayDescription,
  Choices,
  Rule,
  RunTest,
  ValueDescription,
  Wording,
} from '../describe/description.js'
import { issueAt, issuesOf, ownIssueAt, typeIssueAt } from './word-issues.js'
import { isTypeOf } from '../describe/kinds.js'
import { scopeAt, subjectAt, type Place } from './place.js'
import { holdsOf, looksAround } from './rules.js'
import type { Run } from './pass.js'

/** Checks presence and type. If it fails, no other check of the value makes sense. */
export function checkType(
  place: Place,
  description: ValueDescription,
  value: unknown,
  run: Run,
): boolean {
  if (value === undefined) {
    if (description.optional) return true
    run.add(ownIssueAt(place, description.whenAbsent, value, run.source))
  } else if (value === null) {
    if (description.nullable) return true
    run.add(ownIssueAt(place, description.whenNull, value, run.source))
  } else {
    if (isTypeOf(description, value)) return true
    run.add(typeIssueAt(place, description, value, run.source))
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
        runTest(place, rule, value, run)
      } else if (rule.kind === 'closed') {
        if (unknownKeys?.length) run.add(issueAt(place, rule, value, listed(unknownKeys)))
      } else if (value != null && !holdsOf(rule, description.kind)!(value as never)) {
        run.add(issueAt(place, wordingOf(rule, value, run), value))
      }
    }
  }
  if (run.full) return
  if (looksAround(description)) run.postpone(check)
  else check()
}

/** Reports the bounds that an array breaks. Its other tests would be given unchecked items. */
export function checkLength(
  place: Place,
  { rules }: ArrayDescription,
  items: unknown[],
  run: Run,
): void {
  for (const rule of rules) {
    if (rule.kind === 'bound' && !holdsOf(rule, 'array')!(items as never)) {
      run.add(issueAt(place, rule, items))
    }
  }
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

const EMPTY_IN_REPLY = '${path} is empty, which required() refuses: defined() allows that'

// Yup's messages would puzzle someone who did return a string, or did send an integer.
function wordingOf(rule: Rule, value: unknown, { source }: Run): Wording {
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

function runTest(place: Place, rule: Rule & { run: RunTest }, value: unknown, run: Run): void {
  let outcome: readonly Issue[] | undefined
  let report = (issues: readonly Issue[]) => void (outcome = issues)
  const threw = (error: unknown) => {
    if (isNotComparable(rule, error)) {
      return report([issueAt(place, { code: rule.code, message: NOT_COMPARABLE }, value)])
    }
    run.caught(error)
    report([])
  }
  try {
    const subject = subjectAt(place, value)
    rule.run(subject, (error) => report(error ? issuesOf(error, place) : []), threw)
  } catch (error) {
    threw(error)
  }
  if (outcome) for (const issue of outcome) run.add(issue)
  else run.await(new Promise((resolve) => (report = (issues) => void resolve(issues))))
}
