import type { Bound, ValueDescription } from '../yup/describe/description.js'
import type { JsonSchema } from './types.js'

type Keywords = Partial<Record<Bound, string>>

const KEYWORDS: Partial<Record<ValueDescription['kind'], Keywords>> = {
  string: { min: 'minLength', max: 'maxLength' },
  array: { min: 'minItems', max: 'maxItems' },
  record: { min: 'minProperties', max: 'maxProperties' },
  number: {
    min: 'minimum',
    max: 'maximum',
    moreThan: 'exclusiveMinimum',
    lessThan: 'exclusiveMaximum',
  },
  date: { min: 'formatMinimum', max: 'formatMaximum' },
}

/** The keywords for the tightest bounds on a number or date, or on a length or a number of keys. */
export function boundsOf({ kind, rules }: ValueDescription): JsonSchema {
  const bounds: JsonSchema = {}
  for (const [bound, keyword] of Object.entries(KEYWORDS[kind] ?? {})) {
    const lower = bound === 'min' || bound === 'moreThan'
    const limits = rules.flatMap((rule) => {
      if (rule.kind === 'nonEmpty' && lower) return 1
      return rule.kind === 'bound' && [bound, 'length'].includes(rule.bound) ? rule.limit : []
    })
    const limit = lower ? Math.max(...limits) : Math.min(...limits)
    if (!Number.isFinite(limit)) continue
    if (kind === 'number') bounds[keyword] = limit
    else if (kind !== 'date') bounds[keyword] = Math.max(0, (lower ? Math.ceil : Math.floor)(limit))
    else if (/^\d{4}-/.test(new Date(limit).toJSON())) bounds[keyword] = new Date(limit).toJSON()
  }
  return bounds
}
