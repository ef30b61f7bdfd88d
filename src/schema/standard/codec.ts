import {
  MAX_ISSUES,
  OutputError,
  Refusal,
  throwAsOutputError,
  type FieldNames,
  type Issue,
  type Reader,
  type Source,
  type Writer,
} from '../contract.js'
import { jsonFaultIn } from '../unwritable.js'
import { pointerTo } from '../pointer.js'
import { adapterOf } from './adapter.js'
import { settle, type Adapter, type Result, type StandardIssue } from './library.js'
import { Rebuild } from './rebuild.js'

/** From this many values, a library that can stop at the first fault is asked to. */
const LARGE = 10_000

export function standardReader(schema: object, source: Source): Reader {
  const adapter = adapterOf(schema)
  return (value) => check(adapter, value, source, (clean) => clean)
}

export function standardWriter(schema: object): Writer {
  const adapter = adapterOf(schema)
  return (value) => {
    try {
      const text = check(adapter, value, 'output', toText)
      return typeof text === 'object' ? text.catch(throwAsOutputError) : text
    } catch (error) {
      return throwAsOutputError(error)
    }
  }
}

export function standardFieldNames(schema: object): FieldNames {
  const variants = adapterOf(schema).shape.variants()
  const objects = variants.filter((variant) => variant.kind === 'object')
  return {
    names: [...new Set(objects.flatMap(({ fields }) => [...fields.keys()]))],
    open:
      variants.some(({ kind }) => kind === 'any') ||
      objects.some(({ rest, patterns }) => typeof rest === 'object' || patterns.length > 0),
  }
}

/** Whether checking a value may cost more than it does in compiled code. */
export function standardIsCostly(_schema: object): boolean {
  return true
}

/** Calls `finish` with the clean value or a `Refusal`. */
function check<Finished>(
  adapter: Adapter,
  value: unknown,
  source: Source | 'output',
  finish: (outcome: unknown) => Finished,
): Finished | Promise<Finished> {
  const rebuild = new Rebuild(adapter.strips)
  const copy = rebuild.copy(value, adapter.shape, source)
  if (rebuild.issue) return finish(new Refusal([rebuild.issue]))
  const result = adapter.validate(copy, rebuild.size >= LARGE)
  return settle(result, (settled) => finish(outcomeOf(settled, adapter)))
}

function outcomeOf({ value, issues }: Result, adapter: Adapter): unknown {
  if (!issues) {
    return adapter.transformed
      ? new Rebuild(false).copy(value, adapter.transformed, 'output')
      : value
  }
  // `Array.from`, as a library's list may be of a class that cannot be sliced.
  const first = Array.from(issues).slice(0, MAX_ISSUES)
  const exact = first.flatMap((issue) => adapter.issuesOf?.(issue) ?? issue)
  return new Refusal(exact.slice(0, MAX_ISSUES).map(toIssue))
}

function toIssue({ path = [], code, message }: StandardIssue): Issue {
  return {
    pointer: pointerTo(Array.from(path, (step) => (typeof step === 'object' ? step.key : step))),
    code: typeof code === 'string' ? code : 'invalid',
    detail: message,
  }
}

function toText(outcome: unknown): string | undefined {
  const fault = outcome instanceof Refusal ? outcome.issues[0] : jsonFaultIn(outcome)
  if (!fault && !(outcome instanceof Refusal)) return JSON.stringify(outcome)
  throw new OutputError(`${fault?.detail ?? 'The value is invalid'} (at ${fault?.pointer ?? '#'})`)
}
