import { DATE_TIME, needsFlags, type JsonNode } from '../json-node.js'
import {
  askJsonSchema,
  settle,
  type Adapter,
  type Result,
  type Standard,
  type StandardIssue,
} from '../library.js'
import { MAX_ISSUES } from '../../contract.js'
import { formatsOf, shapeOfZod, type ZodNode } from './zod-shape.js'

interface Payload {
  readonly value: unknown
  readonly issues: readonly unknown[]
}

interface Zod extends Standard {
  readonly _zod: ZodNode['_zod'] & {
    run(payload: Payload, context: object): Payload | Promise<Payload>
  }
  clone?(): Zod
}

/** For Zod 4. Zod 3 has the same vendor name, and none of these internals. */
export function zodAdapter(given: Standard): Adapter | undefined {
  if (!('_zod' in given)) return undefined
  const schema = given as Zod
  let validate: Adapter['validate'] | undefined
  return {
    shape: shapeOfZod(schema),
    strips: true,
    validate: (value, large) => (validate ??= validatorOf(schema))(value, large),
    issuesOf,
    jsonSchema: (view) => askJsonSchema(schema, view, { unrepresentable: 'any', override }),
  }
}

// Zod's `~standard.validate` starts over when it meets a promise: an async refinement would run
// twice, and the first run's rejection would go unhandled and end the process. So the schema is run
// once here, and a clone that checks nothing turns the raw issues into worded ones.
function validatorOf(schema: Zod): Adapter['validate'] {
  const wording = schema.clone?.()
  if (!wording) return (value) => schema['~standard'].validate(value)
  wording._zod.run = ({ value }) => value as Payload

  const finish = ({ value, issues }: Payload): Result =>
    issues.length
      ? (wording['~standard'].validate({ value, issues: issues.slice(0, MAX_ISSUES) }) as Result)
      : { value }
  const run = (value: unknown, abortEarly: boolean) =>
    settle(schema._zod.run({ value, issues: [] }, { async: true, abortEarly }), finish)

  return (value, large) => {
    if (!large) return run(value, false)
    try {
      const result = run(value, true)
      return result instanceof Promise ? result.catch(overflowed) : result
    } catch (error) {
      return overflowed(error)
    }
  }
}

// Zod stops early only at a wrong type, and passes all other issues as the arguments of one call.
function overflowed(error: unknown): Result {
  if (!(error instanceof RangeError) || !error.message.includes('call stack')) throw error
  return { issues: [{ code: 'invalid', message: 'The value has too many faults to list' }] }
}

function issuesOf(issue: StandardIssue & { keys?: string[] }): StandardIssue[] {
  const { code, keys, path = [], message } = issue
  if (code !== 'unrecognized_keys' || !keys) return [issue]
  // Zod's own message lists every key, and would be repeated for each.
  const listsAll = message.startsWith('Unrecognized keys:')
  return keys.slice(0, MAX_ISSUES).map((key) => ({
    code,
    path: [...path, key],
    message: listsAll ? `Unrecognized key: ${JSON.stringify(key)}` : message,
  }))
}

function override({ zodSchema, jsonSchema }: { zodSchema: ZodNode; jsonSchema: JsonNode }): void {
  if (zodSchema._zod.def.type === 'date') Object.assign(jsonSchema, DATE_TIME)
  if (formatsOf(zodSchema).some(({ pattern }) => pattern && needsFlags(pattern.flags))) {
    delete jsonSchema.pattern
    delete jsonSchema.allOf
  }
}
