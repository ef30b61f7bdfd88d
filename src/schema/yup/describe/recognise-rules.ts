// Reads what a value must pass: `oneOf`, `notOneOf` and the tests.
import { types } from 'node:util'
import type { TestFacts } from '../../../yup/blueprint.js'
import { parseDate } from '../../text/date.js'
import type { Choices, Rule, RuleFacts, RunTest, Wording } from './description.js'
import { isYupRef, type Internals, type YupTest } from './internals.js'
import { referenceOf } from './read-references.js'
import { formatOf, testKindOf, type Stock } from './stock.js'

function wordingOf({ OPTIONS: { name, message, params } }: YupTest): Wording {
  return { code: name ?? 'custom', message, params }
}

export function choicesOf(
  test: YupTest | undefined,
  list: Set<unknown>,
  literal = false,
): Choices | undefined {
  if (!test) return undefined
  const all = [...list]
  const { code, message } = wordingOf(test)
  return {
    code,
    message,
    get params() {
      return { values: all.join(', ') }
    },
    values: all.filter((value) => !isYupRef(value)),
    references: all.filter(isYupRef).map(referenceOf),
    literal: literal && all.length === 1,
  }
}

export function rulesOf(schema: Internals, stock: Stock): Rule[] {
  const rules: Rule[] = []
  for (const test of schema.tests) {
    const facts = factsOf(test, schema, stock)
    if (facts) rules.push(Object.assign(wordingOf(test), facts))
  }
  return rules
}

function factsOf(test: YupTest, schema: Internals, stock: Stock): RuleFacts | undefined {
  const { params = {}, test: check } = test.OPTIONS
  const facts = test.OPTIONS.facts as TestFacts | undefined
  if (facts?.kind === 'referenceBound') return { kind: facts.kind, run: runnerOf(test, schema) }
  if (facts) return facts

  const kind = testKindOf(test, stock)
  switch (kind) {
    case undefined:
      return { kind: 'custom', run: runnerOf(test, schema), isAsync: types.isAsyncFunction(check) }
    case 'min':
    case 'max':
    case 'length':
    case 'moreThan':
    case 'lessThan': {
      const given = Object.values(params)[0]
      const limit = schema.type === 'date' && !isYupRef(given) ? instantOf(given, schema) : given
      if (typeof limit === 'number') return { kind: 'bound', bound: kind, limit }
      return { kind: isYupRef(limit) ? 'referenceBound' : 'custom', run: runnerOf(test, schema) }
    }
    case 'pattern': {
      const { regex } = params
      if (!(regex instanceof RegExp)) return { kind: 'custom', run: runnerOf(test, schema) }
      return { kind, regex, format: formatOf(regex, stock), allowsEmpty: check('') === true }
    }
    case 'closed': {
      // `unknown()` adds the same test, switched off in a closure.
      const refuses = check.call({ schema: { fields: {} }, createError: () => false }, { key: 1 })
      return refuses === true ? undefined : { kind }
    }
    case 'integer':
      return { kind }
    default:
      return { kind, holds: check as (value: never) => boolean }
  }
}

function instantOf(limit: unknown, schema: Internals): number {
  if (limit instanceof Date) return limit.getTime()
  return Number((typeof limit === 'string' && parseDate(limit)) || schema.cast(limit))
}

function runnerOf(test: YupTest, schema: Internals): RunTest {
  return (options, done, threw) => {
    const { value, originalValue, path } = options
    const result = test({ value, originalValue, path, options, schema }, threw, done)
    // Yup calls neither function if the message of an asynchronous test throws.
    if (result instanceof Promise) result.catch(threw)
  }
}
