import { onceEach } from '../../../primitives/once-each.js'
import type { Outline } from '../outline.js'
import type { ZodNode } from './zod-node.js'
import { shapeOfZod } from './zod-shape.js'

// A schema that someone has derived from these may check more.
const STOCK = /^(?:\$Zod|Zod|ZodMini)(?:Object|Array|Optional)$/

/** For a schema that is synchronous throughout. */
export const outlineOfZod: (node: ZodNode) => Outline = onceEach((node: ZodNode) => {
  const { def, constr } = node._zod
  const isBare = STOCK.test(constr.name) && !def.checks?.length && !def.catchall
  const type = isBare ? def.type : undefined
  const hasFields = type === 'object' && !Object.getOwnPropertySymbols(def.shape).length
  return {
    shape: shapeOfZod(node),
    checkSource: (code, name) =>
      `${code.constant(node)}._zod.run({ value: ${name}, issues: [] }, { async: false })`,
    // Within `optional`, a default still applies.
    optional: type === 'optional' && def.innerType._zod.optin === undefined,
    fields: hasFields
      ? () => Object.entries(def.shape).map(([key, field]) => [key, outlineOfZod(field)])
      : undefined,
    item: type === 'array' ? () => outlineOfZod(def.element) : undefined,
  }
})
