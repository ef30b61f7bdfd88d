import { andThen, type MaybePromise } from '../../primitives/maybe-promise.js'
import {
  MAX_ISSUES,
  OutputError,
  Refusal,
  throwAsOutputError,
  type FieldNames,
  type Issue,
  type JsonText,
  type Reader,
  type Source,
  type Writer,
} from '../contract.js'
import { canGenerateCode } from '../generate/code.js'
import { pointerTo } from '../pointer.js'
import { jsonFaultIn } from '../unwritable.js'
import { adapterOf } from './adapter.js'
import { compileCheck } from './compile/compile-check.js'
import { compileCopy } from './compile/compile-copy.js'
import { compileOutline } from './compile/compile-outline.js'
import { compileText } from './compile/compile-text.js'
import { isLarge } from './is-large.js'
import { someNode, type Adapter, type Result, type StandardIssue } from './library.js'
import { membersOf } from './members.js'
import type { Outline } from './outline.js'
import { Rebuild } from './rebuild.js'
import { shapesWithin } from './shape.js'

export function standardReader(
  schema: object,
  source: Source,
  compiled = canGenerateCode(),
): Reader {
  const adapter = adapterOf(schema)
  const copyOf = copierFor(adapter, source, compiled)
  const outline = compiled ? outlineOf(adapter) : undefined
  const generated = outline && adapter.validatorBy?.(compileCheck(outline))
  const checker: Adapter = {
    ...adapter,
    validate: (value, large) =>
      generated && !large ? generated(value) : adapter.validate(value, large),
  }
  return (value, _context, textLength) => {
    const rebuild = new Rebuild(adapter.strips, compiled)
    const copy = copyOf(value, rebuild)
    return check(checker, copy, rebuild, !rebuild.issue && isLarge(copy, textLength))
  }
}

export function standardWriter(schema: object, compiled = canGenerateCode()): Writer {
  const adapter = adapterOf(schema)
  const copyOf = copierFor(adapter, 'output', compiled)
  const outline = compiled ? outlineOf(adapter) : undefined
  const inOnePass = outline && compileOutline(outline)
  const quickText = compiled ? compileText(adapter.transformed ?? adapter.shape) : undefined
  const toText = (outcome: unknown): JsonText | undefined =>
    outcome instanceof Refusal ? fail(outcome.issues[0]) : (quickText?.(outcome) ?? textOf(outcome))
  return (value) => {
    try {
      const rebuild = new Rebuild(adapter.strips, compiled)
      const copy = copyOf(value, rebuild)
      const text = rebuild.issue || rebuild.doubt ? undefined : inOnePass?.(copy)
      if (text) return text
      const outcome = check(adapter, copy, rebuild, false)
      if (outcome instanceof Promise) return outcome.then(toText).catch(throwAsOutputError)
      return toText(outcome)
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
export function standardIsCostly(schema: object): boolean {
  const adapter = adapterOf(schema)
  // A value is matched against every member of a union that has no tag.
  const hasChoice = someNode(adapter.shape, shapesWithin, (shape) => {
    const { lists, objects, hasOpaque, tag } = membersOf(shape.variants())
    const most = Math.max(lists.length, tag ? 1 : objects.length)
    return most > (hasOpaque ? 0 : 1)
  })
  return hasChoice || adapter.isCostly()
}

/** An outline is of use only if it has a loop to take over. */
function outlineOf(adapter: Adapter): Outline | undefined {
  const outline = adapter.outline?.()
  return outline?.fields || outline?.item ? outline : undefined
}

function copierFor(
  { shape }: Adapter,
  source: Source | 'output',
  compiled: boolean,
): (value: unknown, rebuild: Rebuild) => unknown {
  return compiled
    ? compileCopy(shape, source)
    : (value, rebuild) => rebuild.copy(value, shape, source)
}

/** Gives the clean value or a `Refusal`, for the copy that `rebuild` has made. */
function check(
  adapter: Adapter,
  copy: unknown,
  rebuild: Rebuild,
  large: boolean,
): MaybePromise<unknown> {
  if (rebuild.issue) return new Refusal([rebuild.issue])
  return andThen(adapter.validate(copy, large), (result) => {
    if (result.issues) return refusalOf(result.issues, adapter)
    const { transformed } = adapter
    const clean = transformed ? rebuild.copy(result.value, transformed, 'output') : result.value
    const fault = rebuild.issue ?? rebuild.doubt
    return fault ? new Refusal([fault]) : clean
  })
}

function refusalOf(issues: NonNullable<Result['issues']>, adapter: Adapter): Refusal {
  const found: Issue[] = []
  // By a loop, as a library's list may be of a class that cannot be sliced.
  for (const issue of issues) {
    for (const exact of adapter.issuesOf?.(issue) ?? [issue]) {
      if (found.push(toIssue(exact)) === MAX_ISSUES) return new Refusal(found)
    }
  }
  return new Refusal(found)
}

function toIssue({ path = [], code, message }: StandardIssue): Issue {
  return {
    pointer: pointerTo([...path].map((step) => (typeof step === 'object' ? step.key : step))),
    code: typeof code === 'string' ? code : 'invalid',
    detail: message,
  }
}

function textOf(value: unknown): string | undefined {
  const fault = jsonFaultIn(value)
  return fault ? fail(fault) : JSON.stringify(value)
}

function fail(fault: Issue | undefined): never {
  throw new OutputError(`${fault?.detail ?? 'The value is invalid'} (at ${fault?.pointer ?? '#'})`)
}
