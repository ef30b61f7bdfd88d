import type { Source } from '../../contract.js'

/** The rules that a value is read by. There is one object for each, so it can key a cache. */
export interface Mode {
  readonly source: Source | 'output'
  /** Whether text is converted to the type that the schema wants. */
  readonly text: boolean
  /** Under `strict()`: nothing is converted or transformed. */
  readonly strict: boolean
}

const modes = new Map<Mode['source'], readonly [loose: Mode, strict: Mode, exact: Mode]>()

function modesOf(source: Mode['source']) {
  let all = modes.get(source)
  if (!all) {
    const text = source !== 'json' && source !== 'output'
    const strict = { source, text, strict: true }
    all = [{ source, text, strict: false }, strict, text ? { ...strict, text: false } : strict]
    modes.set(source, all)
  }
  return all
}

export function modeOf(source: Mode['source'], strict = false): Mode {
  return modesOf(source)[strict ? 1 : 0]
}

/** Takes a value only as it is. Unlike `strict()`, it does not even convert from text. */
export function exactModeOf(source: Mode['source']): Mode {
  return modesOf(source)[2]
}

/** The mode inside a schema: `strict()` holds for all that it contains. */
export function modeWithin({ strict }: { readonly strict: boolean }, outer: Mode): Mode {
  return strict && !outer.strict ? modeOf(outer.source, true) : outer
}
