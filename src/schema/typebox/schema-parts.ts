import { Compile, type Validator } from 'typebox/compile'
import { edited, type JsonNode } from '../standard/json-node.js'
import type { Test } from '../standard/shape.js'

const WHOLE = '-whole-'

/** Where versions of TypeBox keep a user's functions. They are not enumerable, so a copy loses them. */
export const USER_CHECKS: readonly string[] = ['~refine', '~guard', '~standard']

/** Lets TypeBox check any part of a schema by itself. */
export class Parts {
  /** The schema as draft 2020-12, with every reference pointing into its `$defs`. */
  readonly root: JsonNode
  private readonly tests = new WeakMap<JsonNode, Test>()
  private readonly ownRules = new WeakMap<JsonNode, JsonNode>()

  constructor(draft: JsonNode) {
    // In a part that stands alone, `#` would mean the part.
    let refersToWhole = false
    const { $defs, ...whole } = edited(draft, (node) => {
      if (node.$ref !== '#') return
      node.$ref = `#/$defs/${WHOLE}`
      refersToWhole = true
    })
    const definitions = refersToWhole ? { ...$defs, [WHOLE]: whole } : $defs
    this.root = definitions ? { ...whole, $defs: definitions } : whole
  }

  /** The part with the definitions that it may refer to. */
  standalone(node: JsonNode): JsonNode {
    const { $defs } = this.root
    return $defs && typeof node === 'object' ? { ...node, $defs } : node
  }

  /**
   * The schema of an object or array without those of its fields or items, so that only rules such
   * as `required` and `minItems` are left. `withUserChecks` keeps its refinements too.
   */
  ownRulesOf(node: JsonNode, withUserChecks: boolean): JsonNode {
    const known = withUserChecks ? undefined : this.ownRules.get(node)
    if (known) return known
    const own = { ...node }
    delete own.items
    if (node.properties) {
      own.properties = Object.fromEntries(Object.keys(node.properties).map((key) => [key, {}]))
    }
    if (withUserChecks) return own
    for (const key of USER_CHECKS) delete own[key]
    this.ownRules.set(node, own)
    return own
  }

  /** Compiled by its first call. Where code cannot be generated, TypeBox interprets it instead. */
  testOf(node: JsonNode | boolean): Test {
    if (typeof node === 'boolean') return () => node
    let test = this.tests.get(node)
    if (!test) {
      let compiled: Validator | undefined
      test = (value) => (compiled ??= Compile(this.standalone(node))).Check(value)
      this.tests.set(node, test)
    }
    return test
  }
}
