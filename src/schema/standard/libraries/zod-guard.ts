// Left to itself, Zod can end the process in two ways. It collects every fault of a large value. And
// it abandons the promises of checks that are under way when another throws or rejects, so that
// their own rejections go unhandled. A copy of the schema with a guard round each part does neither.
import { MAX_ISSUES } from '../../contract.js'
import {
  CHILDREN_KEYS,
  CHILD_KEYS,
  isRefinement,
  type Definition,
  type Payload,
  type ZodNode,
} from './zod-node.js'

export const TOO_MANY_FAULTS = 'The value has too many faults to list'

/** The object that Zod hands to every part in one parse. */
interface ParseContext {
  readonly async: boolean
  /** The payload of the part that is now calling its children. */
  parent?: Payload | undefined
}

const copies = new WeakMap<ZodNode, ZodNode>()

/** A schema that takes and gives what `node` does. The user's own is left as it is. */
export function guarded(node: ZodNode): ZodNode {
  let copy = copies.get(node)
  if (!copy) {
    const { constr, def, check } = node._zod
    copies.set(node, (copy = new constr(withGuardedParts(def))))
    // `z.instanceof` sets its check after the schema is made.
    if (check) copy._zod.check = def.type === 'custom' ? handled(check) : check
    copy._zod.run = guardedRun(copy._zod.run)
  }
  return copy
}

function withGuardedParts(def: Definition): Definition {
  // By descriptors, as a default that is a function stands behind a getter.
  const members: PropertyDescriptorMap = { ...Object.getOwnPropertyDescriptors(def) }
  const set = (key: string, value: unknown): void => {
    members[key] = { value, enumerable: true, configurable: true, writable: true }
  }
  for (const key of CHILD_KEYS) if (def[key]) set(key, guarded(def[key]))
  for (const key of CHILDREN_KEYS) if (def[key]) set(key, def[key].map(guarded))
  if (def.checks) set('checks', def.checks.map(guardedCheck))
  // Only through these two can a schema contain itself, so they are copied when Zod asks.
  if (def.type === 'lazy') {
    set('getter', () => guarded(def.getter()))
    delete members._cachedInner
  }
  if (def.type === 'object') {
    const shape = {}
    for (const key of Reflect.ownKeys(def.shape) as string[]) {
      Object.defineProperty(shape, key, { enumerable: true, get: () => guarded(def.shape[key]!) })
    }
    set('shape', shape)
  }
  return Object.defineProperties({}, members) as Definition
}

function guardedCheck(check: ZodNode): ZodNode {
  if (!isRefinement(check)) return check
  const value = handled((payload) => check._zod.check!(payload))
  const _zod: unknown = Object.create(check._zod, { check: { value } })
  return Object.create(check, { _zod: { value: _zod } }) as ZodNode
}

function guardedRun(run: ZodNode['_zod']['run']): ZodNode['_zod']['run'] {
  return (payload, given) => {
    const context = given as ParseContext
    const { parent } = context
    if (parent && parent.issues.length >= MAX_ISSUES) return skip(payload, parent)
    context.parent = payload
    try {
      return marked(run(payload, context))
    } catch (error) {
      if (!context.async) throw error
      return marked(Promise.reject(error))
    } finally {
      context.parent = parent
    }
  }
}

// Zod may yet forgive the parent's other issues, as an intersection does unknown keys. This one it
// cannot, and it keeps refinements away from the values that were skipped.
function skip(payload: Payload, { issues, value }: Payload): Payload {
  if ((issues.at(-1) as { message?: string }).message !== TOO_MANY_FAULTS) {
    issues.push({ code: 'custom', message: TOO_MANY_FAULTS, input: value, continue: false })
  }
  return payload
}

/** A check that rejects in place of throwing, so that Zod still waits for those before it. */
function handled(check: (payload: Payload) => unknown): (payload: Payload) => unknown {
  return (payload) => {
    try {
      return marked(check(payload))
    } catch (error) {
      return marked(Promise.reject(error))
    }
  }
}

/** A rejection still reaches whoever waits for it, but no longer ends the process if nobody does. */
function marked<Result>(result: Result): Result {
  if (result instanceof Promise) result.catch(ignore)
  return result
}

function ignore(): void {}
