import { andThen } from '../../../primitives/maybe-promise.js'
import { MAX_ISSUES } from '../../contract.js'
import { DATE_TIME, needsFlags, type JsonNode } from '../json-node.js'
import {
  askJsonSchema,
  someNode,
  type Adapter,
  type Result,
  type Standard,
  type StandardIssue,
} from '../library.js'
import { guarded } from './zod-guard.js'
import { childrenOf, mayAwait, type Payload, type ZodNode } from './zod-node.js'
import { outlineOfZod } from './zod-outline.js'
import { formatsOf, shapeOfZod } from './zod-shape.js'

/** For Zod 4. Zod 3 has the same vendor name, and none of these internals. */
export function zodAdapter(given: Standard): Adapter | undefined {
  if (!('_zod' in given)) return undefined
  const schema = given as Standard & ZodNode
  let awaits: boolean | undefined
  const isAsync = (): boolean => (awaits ??= someNode<ZodNode>(schema, childrenOf, mayAwait))
  const finish = finisherOf(schema)
  // Zod's `~standard.validate` starts over when it meets a promise, so a refinement would run
  // twice. And only when it is told that it will meet none does Zod use its compiled code.
  const validate: Adapter['validate'] = (value, large) => {
    const [payload, async] = [{ value, issues: [] }, isAsync()]
    const node = async || large ? guarded(schema) : schema
    return andThen(node._zod.run(payload, { async, abortEarly: large }), finish)
  }
  return {
    shape: shapeOfZod(schema),
    strips: true,
    isCostly: isAsync,
    validate,
    isStock: (other) => String(other) === String(twinOf(schema)['~standard'].validate),
    // Zod's drops the promise that it met, whose rejection would end the process. So we meet it first.
    guardReplaced: (replaced) => (value, large) =>
      andThen(isAsync() ? validate(value, large) : undefined, () => replaced(value, large)),
    outline: () => (isAsync() ? undefined : outlineOfZod(schema)),
    validatorBy: (check) => (given) => {
      const issues: object[] = []
      return finish({ value: check(given, issues, { async: false }), issues })
    },
    issuesOf,
    jsonSchema: (view) => askJsonSchema(schema, view, { unrepresentable: 'any', override }),
  }
}

const twinOf = ({ _zod: { constr, def } }: ZodNode): ZodNode & Standard =>
  new constr(def) as ZodNode & Standard

/** Zod words its raw issues only on the way out, so they go through a copy that checks nothing. */
function finisherOf(schema: ZodNode): (payload: Payload) => Result {
  let wording: (ZodNode & Standard) | undefined
  return ({ value, issues }) => {
    if (!issues.length) return { value }
    if (!wording) {
      wording = twinOf(schema)
      wording._zod.run = (payload) => payload.value as Payload
    }
    const first = issues.slice(0, MAX_ISSUES).map((issue) => Object.assign(issue!, { toJSON }))
    return wording['~standard'].validate({ value, issues: first }) as Result
  }
}

/**
 * Leaves an issue out of the JSON of a list. Older versions of Zod make such JSON the message of an
 * error that nobody reads, and would repeat a key of any length for each fault beneath it.
 */
function toJSON(this: object, key: string): object | undefined {
  return key === '' ? this : undefined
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
