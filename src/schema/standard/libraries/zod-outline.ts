import { onceEach } from '../../../primitives/once-each.js'
import type { Code } from '../../generate/code.js'
import type { Outline } from '../outline.js'
import type { ZodNode } from './zod-node.js'
import { shapeOfZod } from './zod-shape.js'

// A schema that someone has derived from these may check more.
const STOCK = /^(?:\$Zod|Zod|ZodMini)(?:Object|Array|Optional)$/
const STOCK_SCALAR = /^(?:\$Zod|Zod|ZodMini)(?:String|Number|NumberFormat)$/

/** For a schema that is synchronous throughout. */
export const outlineOfZod: (node: ZodNode) => Outline = onceEach((node: ZodNode) => {
  const { def, constr } = node._zod
  const isBare = STOCK.test(constr.name) && !def.checks?.length && !def.catchall
  const type = isBare ? def.type : undefined
  const hasFields = type === 'object' && !Object.getOwnPropertySymbols(def.shape).length
  return {
    shape: shapeOfZod(node),
    checkSource: (code, name) =>
      hasStockChecks(node) ? checksSource(code, node, name) : callSource(code, node, 'run', name),
    // Within `optional`, a default still applies.
    optional: type === 'optional' && def.innerType._zod.optin === undefined,
    fields: hasFields
      ? () => Object.entries(def.shape).map(([key, field]) => [key, outlineOfZod(field)])
      : undefined,
    item: type === 'array' ? () => outlineOfZod(def.element) : undefined,
  }
})

function callSource(code: Code, node: ZodNode, method: 'run' | 'parse', name: string): string {
  return `${code.constant(node)}._zod.${method}({ value: ${name}, issues: [] }, { async: false })`
}

/** Whether it is a string or a number with checks, whose `run` nobody has replaced. */
function hasStockChecks({ _zod: { constr, def, run, parse } }: ZodNode): boolean {
  if (run === parse || !STOCK_SCALAR.test(constr.name)) return false
  return String(run) === String(new constr(def)._zod.run)
}

/** Zod's `run` up to the first issue. V8 can inline each check here, but not in Zod's shared loop. */
function checksSource(code: Code, node: ZodNode, name: string): string {
  // A format, such as `z.int()`, is its own first check.
  const checks = [...(node._zod.check ? [node] : []), ...(node._zod.def.checks ?? [])]
  const calls = checks.map((check) => {
    const internals = `${code.constant(check)}._zod`
    const applies = check._zod.def.when ? ` && ${internals}.def.when(payload)` : ''
    return `if (!payload.issues.length${applies}) ${internals}.check(payload);`
  })
  const parsed = callSource(code, node, 'parse', name)
  return `((payload) => { ${calls.join(' ')} return payload })(${parsed})`
}
