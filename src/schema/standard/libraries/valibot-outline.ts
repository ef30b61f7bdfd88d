import { onceEach } from '../../../primitives/once-each.js'
import { someNode } from '../library.js'
import type { Outline } from '../outline.js'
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

const outlineOfValibot: (node: ValibotNode) => Outline = onceEach((node: ValibotNode) => ({
  shape: shapeOfValibot(node),
  checkSource: (code, name) =>
    `${code.constant(node)}['~run']({ value: ${name} }, ${code.constant(CONFIG)})`,
  optional: OPTIONAL.has(node.type) && node.default === undefined && node.fallback === undefined,
  fields: isStock(node, 'object')
    ? () => Object.entries(node.entries).map(([key, entry]) => [key, outlineOfValibot(entry)])
    : undefined,
  item: isStock(node, 'array') ? () => outlineOfValibot(node.item) : undefined,
}))

/**
 * Whether it is just what `object()` or `array()` gives. A pipe or another wrapper copies every member
 * of the schema within it, and differs only in the code of its `~run`.
 */
function isStock(node: ValibotNode, type: string): boolean {
  if (node.type !== type || !node.reference) return false
  const fresh = node.reference(type === 'object' ? node.entries : node.item)
  return String(fresh['~run']) === String(node['~run'])
}
