import { outlinesBy, type Outline } from '../outline.js'
import { OPTIONAL, shapeOfValibot, type ValibotNode } from './valibot-shape.js'

const CONFIG = { abortEarly: true }

/** For a schema that is synchronous throughout. */
export const outlineOfValibot: (node: ValibotNode) => Outline = outlinesBy((node: ValibotNode) => ({
  shape: shapeOfValibot(node),
  checkSource: (code, name) =>
    `${code.constant(node)}['~run']({ value: ${name} }, ${code.constant(CONFIG)})`,
  optional: OPTIONAL.has(node.type) && node.default === undefined && node.fallback === undefined,
  fields: isStock(node, 'object')
    ? () => Object.entries(node.entries).map(([key, entry]) => [key, outlineOfValibot(entry)])
    : undefined,
  item: isStock(node, 'array') ? () => outlineOfValibot(node.item) : undefined,
}))

/** A pipe, or any other wrapper, has all the members of the schema within it but `~run`. */
function isStock(node: ValibotNode, type: string): boolean {
  if (node.type !== type || !node.reference) return false
  const fresh = node.reference(type === 'object' ? node.entries : node.item)
  return String(fresh['~run']) === String(node['~run'])
}
