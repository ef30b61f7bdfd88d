import type { Format, Rule, ValueDescription } from '../yup/describe/description.js'
import { holdsOf } from '../yup/interpret/built-in-rules.js'
import { boundsOf } from './bounds.js'
import { patternOf } from './pattern.js'
import type { JsonSchema } from './types.js'

const FORMATS: Record<Format, string> = {
  email: 'email',
  url: 'uri',
  uuid: 'uuid',
  datetime: 'date-time',
}

// `format: uri` alone would allow `mailto:` and a host with no dot, which Yup refuses.
const WEB_ADDRESS = String.raw`^(?:(?:[Hh][Tt][Tt][Pp][Ss]?|[Ff][Tt][Pp]):)?//[^/?#]+\.`

// Without `strict()`, their transforms make any text pass.
const UNDER_STRICT: Partial<Record<Rule['kind'], string>> = {
  trimmed: String.raw`^(?:\S(?:[\s\S]*\S)?)?$`,
  lowercase: '^[^A-Z]*$',
  uppercase: '^[^a-z]*$',
}

/** The examples that a string may get without the user's asking. */
export const SAMPLES: readonly unknown[] = [
  'https://example.com/',
  ...['', '.000', '.000000', '.000000000'].map((fraction) => `2024-01-31T12:00:00${fraction}Z`),
]

/** The keywords of a string. They may refuse an empty one that Yup allows: see `needsEmpty`. */
export function stringKeywords(description: ValueDescription, strict: boolean): JsonSchema {
  const { rules } = description
  const formats: Format[] = []
  const patterns = rules.flatMap((rule) => (strict && UNDER_STRICT[rule.kind]) || [])
  const unwritten: string[] = []
  for (const rule of rules) {
    if (rule.kind !== 'pattern') continue
    if (rule.format) formats.push(rule.format)
    if (rule.format === 'url') patterns.push(WEB_ADDRESS)
    if (rule.format === 'datetime') patterns.push(dateTimePattern(rules))
    if (rule.format) continue
    const pattern = patternOf(rule.regex)
    if (pattern === undefined) unwritten.push(String(rule.regex))
    else patterns.push(pattern)
  }

  const [pattern, ...more] = new Set(patterns)
  const example = patterns.length === 1 ? exampleOf(description, formats[0]) : undefined
  return {
    ...(formats[0] && { format: FORMATS[formats[0]] }),
    ...boundsOf(description),
    ...(pattern !== undefined && { pattern }),
    ...(more.length > 0 && { allOf: more.map((other) => ({ pattern: other })) }),
    ...(unwritten.length > 0 && { $comment: `Must match ${unwritten.join(' and ')}` }),
    ...(example !== undefined && { examples: [example] }),
  }
}

/** Whether `''` passes only by `excludeEmptyString`, as it does for `email()` and `url()`. */
export function needsEmpty(description: ValueDescription): boolean {
  const excused = (rule: Rule): boolean => rule.kind === 'pattern' && ''.search(rule.regex) < 0
  return !description.oneOf && description.rules.some(excused) && passes(description, '')
}

/** Whether a value of the right type passes the checks that look at nothing else. */
export function passes(description: ValueDescription, value: unknown): boolean {
  const { kind, rules, oneOf, notOneOf } = description
  return (
    (!oneOf || oneOf.references.length > 0 || oneOf.values.includes(value)) &&
    !notOneOf?.values.includes(value) &&
    rules.every((rule) => holdsOf(rule, kind)?.(value as never) ?? true)
  )
}

function dateTimePattern(rules: readonly Rule[]): string {
  const digits = rules.find(({ kind }) => kind === 'datetimePrecision')?.params?.precision
  const utc = rules.some(({ kind, params }) => kind === 'datetimeOffset' && !params?.allowOffset)
  const fraction = digits ? String.raw`\.\d{${digits}}` : String.raw`(?:\.\d+)?`
  const zone = utc ? 'Z' : String.raw`(?:Z|[+-]\d\d(?::?\d\d)?)`
  return String.raw`^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d${fraction}${zone}$`
}

/** Swagger UI would make its sample from our pattern, and that would not pass. */
function exampleOf(description: ValueDescription, format: Format | undefined): unknown {
  if (format !== 'url' && format !== 'datetime') return undefined
  return SAMPLES.find((sample) => passes(description, sample))
}
