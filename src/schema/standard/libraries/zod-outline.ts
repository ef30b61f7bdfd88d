import { onceEach } from '../../../primitives/once-each.js'
import type { Code } from '../../generate/code.js'
import type { Outline } from '../outline.js'
import type { ZodNode } from './zod-node.js'
import { shapeOfZod } from './zod-shape.js'

// A schema that someone has derived from these may check more.
const STOCK = /^(?:\$Zod|Zod|ZodMini)(?:Object|Array|Optional|String|Number|NumberFormat)$/
const BOUNDS = new Set<unknown>(['min_length', 'max_length', 'length_equals'])

/** For a schema that is synchronous throughout. */
export const outlineOfZod: (node: ZodNode) => Outline = onceEach((node: ZodNode) => {
  const { def } = node._zod
  const checks = checksOf(node)
  const type = isStock(node) ? def.type : undefined
  const isBare = !checks.length && !def.catchall
  const hasFields = type === 'object' && isBare && !Object.getOwnPropertySymbols(def.shape).length
  const hasItems = type === 'array' && checks.every((check) => BOUNDS.has(check._zod.def.check))
  return {
    shape: shapeOfZod(node),
    checkSource(code, name, settings) {
      const run = callSource(code, node, 'run', name, settings)
      if (isBare || (type !== 'string' && type !== 'number')) return run
      const first = firstIssueSource(code, checks, callSource(code, node, 'parse', name, settings))
      // For all the issues of a value that has one, Zod goes through its checks again.
      return settings ? `((first) => first.issues.length ? ${run} : first)(${first})` : first
    },
    // Within `optional`, a default still applies.
    optional: type === 'optional' && isBare && def.innerType._zod.optin === undefined,
    fields: hasFields
      ? () => Object.entries(def.shape).map(([key, field]) => [key, outlineOfZod(field)])
      : undefined,
    item: hasItems ? () => outlineOfZod(def.element) : undefined,
    // Without asking its `when`, which would see items that are yet to be parsed.
    boundSources: (code) =>
      checks.map((bound) => {
        const check = `${code.constant(bound)}._zod.check(payload)`
        return `((payload) => (${check}, !payload.issues.length))({ value, issues: [] })`
      }),
  }
})

/** A format, such as `z.int()`, is its own first check. */
const checksOf = (node: ZodNode): ZodNode[] => [
  ...(node._zod.check ? [node] : []),
  ...(node._zod.def.checks ?? []),
]

/** Whether it is one of Zod's own, whose `run` nobody has replaced. */
function isStock(node: ZodNode): boolean {
  const { constr, def, run, parse } = node._zod
  if (!STOCK.test(constr.name)) return false
  return checksOf(node).length ? String(run) === String(new constr(def)._zod.run) : run === parse
}

function callSource(
  code: Code,
  node: ZodNode,
  method: 'run' | 'parse',
  name: string,
  settings = '{ async: false }',
): string {
  return `${code.constant(node)}._zod.${method}({ value: ${name}, issues: [] }, ${settings})`
}

/** Zod's checks up to the first issue. V8 can inline each of them here, but not in Zod's shared loop. */
function firstIssueSource(code: Code, checks: readonly ZodNode[], payload: string): string {
  const calls = checks.map((check) => {
    const internals = `${code.constant(check)}._zod`
    const applies = check._zod.def.when ? ` && ${internals}.def.when(payload)` : ''
    return `if (!payload.issues.length${applies}) ${internals}.check(payload);`
  })
  return `((payload) => { ${calls.join(' ')} return payload })(${payload})`
}
