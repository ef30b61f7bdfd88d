import { isDeepStrictEqual } from 'node:util'
import { onceEach } from '../../../primitives/once-each.js'
import type { Code } from '../../generate/code.js'
import type { Check } from '../compile/compile-check.js'
import { someNode, type Result, type Standard, type StandardIssue } from '../library.js'
import type { Outline } from '../outline.js'
import { callOf } from './valibot-root.js'
import {
  isCostlyStep,
  OPTIONAL,
  shapeOfValibot,
  stepsWithin,
  type ValibotNode,
  type ValibotStep,
} from './valibot-shape.js'

const CONFIG = { abortEarly: true }

export function wholeOutlineOf(root: ValibotNode): Outline | undefined {
  return someNode<ValibotStep>(root, stepsWithin, callsUser) ? undefined : outlineOfValibot(root)
}

// A fallback's function would see `CONFIG`, and a lazy schema may not be ready to be looked into.
const callsUser = (step: ValibotStep): boolean =>
  step.type === 'lazy' || typeof (step as ValibotNode).fallback === 'function' || isCostlyStep(step)

const BOUNDS = new Set(['min_length', 'max_length', 'length', 'non_empty'])

const outlineOfValibot: (node: ValibotNode) => Outline = onceEach((node: ValibotNode) => {
  const steps = pipedSteps(node)
  const [first, ...rest] = steps as [ValibotNode, ...ValibotStep[]]
  const hasItems = isStock(first, 'array') && rest.every(({ type }) => BOUNDS.has(type))
  return {
    shape: shapeOfValibot(node),
    checkSource: (code, name, settings = code.constant(CONFIG)) =>
      stepsSource(code, steps, name, settings),
    optional: OPTIONAL.has(node.type) && node.default === undefined && node.fallback === undefined,
    fields:
      isStock(first, 'object') && !rest.length && !inheritsEntries(first)
        ? () => Object.entries(first.entries).map(([key, entry]) => [key, outlineOfValibot(entry)])
        : undefined,
    item: hasItems ? () => outlineOfValibot(first.item) : undefined,
    boundSources: (code, settings = code.constant(CONFIG)) =>
      rest.map(
        (bound) => `!${code.constant(bound)}['~run']({ typed: true, value }, ${settings}).issues`,
      ),
  }
})

/** Valibot takes inherited entries for fields too. */
const inheritsEntries = ({ entries }: ValibotNode): boolean =>
  ![null, Object.prototype].includes(Object.getPrototypeOf(entries))

/**
 * Whether it is just what `object()` or `array()` gives. A pipe or another wrapper copies every member
 * of the schema within it, and differs only in the code of its `~run`.
 */
function isStock(node: ValibotNode, type: string): boolean {
  // Only its name tells Valibot's function from a user's. A bundler may add a number to that.
  if (node.type !== type || node.reference?.name.replace(/\$?\d+$/, '') !== type) return false
  return String(twinOf(node)['~run']) === String(node['~run'])
}

/** A new object or array schema, made by the same function with the same parts. */
const twinOf = (node: ValibotNode): ValibotNode =>
  node.reference!(node.type === 'object' ? node.entries : node.item)

/** The words that tell the code of Valibot's `pipe` from a wrapper's, even when it is minified. */
const PIPE_LOOP = /metadata[^]*transformation[^]*abortPipeEarly/

/** What a pipe runs, or else the schema alone. */
function pipedSteps(node: ValibotNode): readonly ValibotStep[] {
  if (!node.pipe || !PIPE_LOOP.test(String(node['~run']))) return [node]
  return node.pipe.filter(({ kind }) => kind !== 'metadata')
}

/** A pipe's loop, written out. V8 can inline each step here, but not in Valibot's shared loop. */
function stepsSource(
  code: Code,
  [first, ...rest]: readonly ValibotStep[],
  name: string,
  config: string,
): string {
  const start = `${code.constant(first)}['~run']({ value: ${name} }, ${config})`
  const calls = rest.map((step) => {
    const goesOn =
      step.kind === 'validation' ? `!${config}.abortEarly && !${config}.abortPipeEarly` : 'false'
    return `if (dataset.issues && !(${goesOn})) return dataset
      dataset = ${code.constant(step)}['~run'](dataset, ${config})`
  })
  return rest.length ? `((dataset) => { ${calls.join('\n')}\nreturn dataset })(${start})` : start
}

/**
 * A `validate` that runs `check` in place of `node`, which is all that `schema` runs. Valibot shows what
 * `setGlobalConfig` has set only to `~run`, so `check` goes into a twin of `node`.
 */
export function validatorBy(
  check: Check,
  schema: Standard,
  node: ValibotNode,
): ((value: unknown) => Result) | undefined {
  const twin = twinOf(node) as ValibotNode & Standard
  // The twin would do without the config of a hidden wrapper.
  if (!isDeepStrictEqual(callOf(twin, twin).config, callOf(schema, node).config)) return undefined
  twin['~run'] = (dataset, config: { abortEarly?: boolean }) => {
    if (config.abortEarly) return node['~run'](dataset, config)
    const issues: StandardIssue[] = []
    const value = check(dataset.value, issues, config)
    return issues.length ? { issues } : { value }
  }
  return twin['~standard'].validate as (value: unknown) => Result
}
