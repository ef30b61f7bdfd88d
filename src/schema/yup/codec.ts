import { throwAsOutputError, type Reader, type Source, type Writer } from '../contract.js'
import { caseless } from './interpret/caseless-headers.js'
import { canGenerateCode } from '../generate/code.js'
import { isPlain, isUnionOfScalars } from './compile/accept-source.js'
import { childrenOf } from './describe/kinds.js'
import { compileRead, loopIfHot, type Read } from './compile/compile-read.js'
import { compileWrite } from './compile/compile-write.js'
import { describe } from './describe/describe.js'
import { yupFieldNames } from './describe/peek.js'
import type { Description } from './describe/description.js'
import { modeOf, type Mode } from './interpret/mode.js'
import { placeOf } from './interpret/place.js'
import { Run } from './interpret/run-state.js'
import { visit } from './interpret/walk.js'

function interpreted(description: Description, mode: Mode): Read {
  return (value, run) => visit(placeOf(undefined, undefined, description, value), mode, run)
}

export function yupReader(schema: object, source: Source, compiled = canGenerateCode()): Reader {
  const read = (compiled ? compileRead : interpreted)(describe(schema), modeOf(source))
  const compiler = compiled ? loopIfHot : undefined
  const reader: Reader = (value, context) => {
    const run = new Run({ source, context, compiler })
    return run.finish(read(value, run))
  }
  // Headers come under their declared names, unless those are not known beforehand.
  const open = source === 'header' && yupFieldNames(schema).open
  return open ? (value, context) => reader(caseless(value), context) : reader
}

export function yupWriter(schema: object, compiled = canGenerateCode()): Writer {
  const description = describe(schema)
  const mode = modeOf('output')
  const read = interpreted(description, mode)
  const write: Read = compiled
    ? compileWrite(description, mode)
    : (value, run) => JSON.stringify(read(value, run))
  const compiler = compiled ? loopIfHot : undefined
  return (value, context) => {
    const run = new Run({ source: 'output', context, compiler })
    try {
      const text = run.finish(write(value, run)) as ReturnType<Writer>
      return text instanceof Promise ? text.catch(throwAsOutputError) : text
    } catch (error) {
      return throwAsOutputError(error)
    }
  }
}

/** Whether some of its values are checked by the interpreter, at many times the cost. */
export function yupIsCostly(schema: object): boolean {
  const isCompiled = (description: Description): boolean => {
    if (!isPlain(description) || description.readsParent) return false
    if (description.kind === 'union') return isUnionOfScalars(description)
    return childrenOf(description).every(isCompiled)
  }
  return !canGenerateCode() || !isCompiled(describe(schema))
}
