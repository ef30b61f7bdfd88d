// Left to itself, Zod can end the process in three ways. It collects every fault of a large value.
// It starts the asynchronous checks of all items at once. And it abandons the promises of checks
// that are under way when another throws, so that their own rejections go unhandled. A copy of the
// schema with a guard round each part does none of these.
import { MAX_ISSUES } from '../../contract.js'
import { AT_ONCE } from '../is-large.js'
import {
  CHILDREN_KEYS,
  CHILD_KEYS,
  childrenOf,
  isRefinement,
  isSimple,
  type Definition,
  type Payload,
  type ZodNode,
} from './zod-node.js'

type Run = ZodNode['_zod']['run']

/** The object that Zod hands to every part in one parse. */
interface ParseContext {
  readonly async: boolean
  /** Set for a large value. */
  readonly abortEarly: boolean
  parent?: Parent | undefined
}

/** The part that is now calling its children. */
interface Parent {
  readonly payload: Payload
  /** The results of its latest asynchronous items, which all have the schema of `run`. */
  latest?: { readonly run: Run; readonly results: Promise<Payload>[] }
}

const copies = new WeakMap<ZodNode, ZodNode>()

/** A schema that takes and gives what `node` does. The user's own is left as it is. */
export function guarded(node: ZodNode): ZodNode {
  let copy = copies.get(node)
  if (!copy) {
    const { constr, def, check } = node._zod
    const simple = isSimple(node)
    copies.set(node, (copy = new constr(simple ? def : withGuardedParts(def))))
    // `z.instanceof` sets its check after the schema is made.
    if (check && def.type === 'custom') copy._zod.check = handled(check)
    copy._zod.run = simple ? simpleRun(node) : guardedRun(copy._zod.run)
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

/** Zod uses its compiled code only where it is told that it will meet no promise. */
function simpleRun(node: ZodNode): Run {
  const hasParts = childrenOf(node).length > 0
  return (payload, given) => {
    const context = given as ParseContext
    if (skips(context.parent)) return payload
    try {
      return node._zod.run(
        payload,
        hasParts && context.async ? { ...context, async: false } : context,
      )
    } catch (error) {
      return thrown(error, context)
    }
  }
}

function guardedRun(run: Run): Run {
  const start = (payload: Payload, context: ParseContext, parent: Parent | undefined) => {
    if (skips(parent)) return payload
    const outer = context.parent
    context.parent = { payload }
    try {
      return marked(run(payload, context))
    } catch (error) {
      return thrown(error, context)
    } finally {
      context.parent = outer
    }
  }
  return (payload, given) => {
    const context = given as ParseContext
    const { parent } = context
    const latest = parent?.latest?.run === run ? parent.latest.results : undefined
    const result =
      latest?.length === AT_ONCE
        ? latest.shift()!.then(() => start(payload, context, parent))
        : start(payload, context, parent)
    if (result instanceof Promise && parent && context.abortEarly) {
      if (latest) latest.push(result)
      else parent.latest = { run, results: [result] }
    }
    return result
  }
}

const SKIPPED = 'The value has too many faults to list'

/** Whether the parent has so many faults that its other children need no look. */
function skips(parent: Parent | undefined): boolean {
  if (!parent || parent.payload.issues.length < MAX_ISSUES) return false
  const { issues, value } = parent.payload
  // Zod may yet forgive the other issues, as an intersection does unknown keys. This one it cannot,
  // and it keeps refinements away from the values that were skipped.
  if ((issues.at(-1) as { message?: string }).message !== SKIPPED) {
    issues.push({ code: 'custom', message: SKIPPED, input: value, continue: false })
  }
  return true
}

/** A part rejects in place of throwing, so that Zod still waits for those before it. */
function thrown(error: unknown, context: { readonly async: boolean }): Promise<never> {
  if (!context.async) throw error
  return marked(Promise.reject(error))
}

function handled(check: (payload: Payload) => unknown): (payload: Payload) => unknown {
  return (payload) => {
    try {
      return marked(check(payload))
    } catch (error) {
      return thrown(error, { async: true })
    }
  }
}

/** A rejection still reaches whoever waits for it, but no longer ends the process if nobody does. */
function marked<Result>(result: Result): Result {
  if (result instanceof Promise) result.catch(ignore)
  return result
}

function ignore(): void {}
