// Valibot can be told to stop at the first fault. But its asynchronous arrays and records start on
// all their items before they look at one, so for large input they are given a few at a time.
import { andThen } from '../../../primitives/maybe-promise.js'
import { AT_ONCE } from '../is-large.js'
import { someNode, type Result, type Standard } from '../library.js'
import { callOf, validateWith } from './valibot-root.js'
import { stepsWithin, type ValibotStep } from './valibot-shape.js'

type Run = ValibotStep['~run']

/** Marks the config of a run on large input. */
const IN_BATCHES = Symbol('yupera.inBatches')
const seen = new WeakSet<ValibotStep>()

export function validateLarge(
  schema: Standard,
  node: ValibotStep,
  value: unknown,
): ReturnType<Run> {
  if (node.async) someNode(node, stepsWithin, (step) => (addBatches(step), false))
  const { config, isWhole } = callOf(schema, node)
  const first = node['~run']({ value }, { ...config, abortEarly: true, [IN_BATCHES]: true })
  return andThen(first, (result) =>
    isWhole || result.issues ? result : validateWith(schema, node, () => result, value),
  )
}

// A pipe keeps its schemas to itself, so no copy can stand in for this one. It is changed in place,
// and does as before in every run but ours.
function addBatches(step: ValibotStep): void {
  const isList = step.type === 'array' || step.type === 'record'
  // A pipe or a fallback has the type of the list within it, and must see the whole.
  if (!step.async || !isList || step.pipe || 'fallback' in step || seen.has(step)) return
  seen.add(step)
  const run = step['~run']
  const batched: Run = function (this: ValibotStep, dataset, config) {
    const { value } = dataset
    const fits = step.type === 'array' ? Array.isArray(value) : Object(value) === value
    return IN_BATCHES in config && fits
      ? inBatches(value as object, step.type, (part) => run.call(this, { value: part }, config))
      : run.call(this, dataset, config)
  }
  Reflect.set(step, '~run', batched)
}

async function inBatches(
  whole: object,
  type: string,
  check: (part: object) => ReturnType<Run>,
): Promise<Result & { typed: boolean }> {
  const isArray = type === 'array'
  const all: unknown[] = isArray ? (whole as unknown[]) : Object.entries(whole)
  const clean: unknown[] = []
  for (let start = 0; start < all.length; start += AT_ONCE) {
    const part = all.slice(start, start + AT_ONCE)
    const { value, issues } = await check(isArray ? part : Object.fromEntries(part as [][]))
    if (issues) {
      if (isArray) for (const { path } of issues) (path![0] as { key: number }).key += start
      return { typed: false, value: whole, issues }
    }
    clean.push(...(isArray ? (value as unknown[]) : Object.entries(value as object)))
  }
  return { typed: true, value: isArray ? clean : Object.fromEntries(clean as [][]) }
}
