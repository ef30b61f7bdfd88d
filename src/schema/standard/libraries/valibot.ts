import { DATE_TIME, needsFlags, type JsonNode } from '../json-node.js'
import {
  askJsonSchema,
  someNode,
  type Adapter,
  type Standard,
  type StandardIssue,
  type View,
} from '../library.js'
import { ANY } from '../shape.js'
import { validateLarge } from './valibot-large.js'
import { validatorBy, wholeOutlineOf } from './valibot-outline.js'
import { callOf, hiddenStepsOf, unwrap } from './valibot-root.js'
import { isCostlyStep, shapeOfValibot, stepsWithin, type ValibotNode } from './valibot-shape.js'

/** Valibot's `validate`, also when minified: it begins by returning `schema['~run']({ value }, ...)`. */
const ONLY_RUNS = /^[\w$()]+(?:=>|\{return)[\w$]+\[.~run.\]\(\{value(?::[\w$]+)?\},/

export function valibotAdapter(schema: Standard): Adapter {
  const isBare = 'kind' in schema
  const node = isBare ? (schema as unknown as ValibotNode) : unwrap(schema)
  return {
    shape: node ? shapeOfValibot(node) : ANY,
    strips: true,
    isCostly() {
      const steps = isBare ? [node!] : hiddenStepsOf(schema)
      return !node || !steps || steps.some((step) => someNode(step, stepsWithin, isCostlyStep))
    },
    validate: (value, large) =>
      large && node ? validateLarge(schema, node, value) : schema['~standard'].validate(value),
    isStock: (validate) => ONLY_RUNS.test(String(validate).replace(/\s/g, '')),
    outline: () => (node && callOf(schema, node).isWhole ? wholeOutlineOf(node) : undefined),
    validatorBy: (check) => validatorBy(check, schema, node!),
    issuesOf,
    jsonSchema: (view) =>
      askJsonSchema(schema, view, {
        errorMode: 'ignore',
        overrideSchema,
        overrideAction: (context: ActionContext) => overrideAction(context, view),
      }),
  }
}

function issuesOf(issue: StandardIssue & { type?: string; received?: string }): StandardIssue[] {
  const { path, type, received } = issue
  // Each of Valibot's own messages ends with the value.
  const tail = [` but received ${received}`, `: Received ${received}`].find((one) =>
    issue.message.endsWith(one),
  )
  return [
    { path, code: type, message: tail ? issue.message.slice(0, -tail.length) : issue.message },
  ]
}

interface SchemaContext {
  readonly valibotSchema: ValibotNode
  readonly jsonSchema: JsonNode
}

function overrideSchema({
  valibotSchema: { type },
  jsonSchema,
}: SchemaContext): JsonNode | undefined {
  if (type === 'date') return { ...jsonSchema, ...DATE_TIME }
  if (type === 'file' || type === 'blob') return { type: 'string', format: 'binary' }
  return undefined
}

interface ActionContext {
  readonly valibotAction: { kind: string; type: string; requirement?: unknown }
  readonly jsonSchema: JsonNode
}

const KEEPS_VALUE = new Set(['brand', 'flavor', 'readonly'])
const KEEPS_TEXT = /^(?:trim|normalize$|to_\w+_case$)/

function overrideAction(
  { valibotAction, jsonSchema }: ActionContext,
  view: View,
): JsonNode | undefined {
  const { kind, type, requirement } = valibotAction
  if (type === 'regex' && needsFlags((requirement as RegExp).flags)) {
    return { ...jsonSchema, pattern: undefined }
  }
  // The converter would document what went into a transformation as what comes out.
  if (view === 'input' || kind !== 'transformation' || KEEPS_VALUE.has(type)) return undefined
  return KEEPS_TEXT.test(type) ? { type: 'string' } : {}
}
