import type { Source } from '../../contract.js'

/** The rules that a value is read by. There is one object for each, so it can key a cache. */
export interface Mode {
  readonly source: Source | 'output'
  readonly text: boolean
  /** Under `strict()`: nothing is converted or transformed. */
  readonly strict: boolean
}

const modes = new Map<Mode['source'], readonly [loose: Mode, strict: Mode]>()

export function modeOf(source: Mode['source'], strict = false): Mode {
  let pair = modes.get(source)
  if (!pair) {
    const text = source !== 'json' && source !== 'output'
    pair = [
      { source, text, strict: false },
      { source, text, strict: true },
    ]
    modes.set(source, pair)
  }
  return pair[strict ? 1 : 0]
}

/** The mode inside a schema: `strict()` holds for all that it contains. */
export function modeWithin({ strict }: { readonly strict: boolean }, outer: Mode): Mode {
  return strict ? modeOf(outer.source, true) : outer
}
