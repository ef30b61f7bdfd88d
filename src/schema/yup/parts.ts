import { literal } from './code.js'

/** A piece of text in generated code: fixed, an expression, or one of a few fixed texts. */
export type Part = string | { readonly source: string } | Choice

/** The text of the first true condition. The last case is taken without asking. */
interface Choice {
  readonly cases: readonly (readonly [condition: string, text: string])[]
}

/**
 * An expression for the parts in a row. Each `+` makes a node of a rope that must be flattened
 * later, so fixed text is merged into its neighbours wherever it can be.
 */
export function joined(parts: readonly Part[]): string {
  const merged: Part[] = []
  for (const part of parts) {
    const both = merged.length ? merge(merged.at(-1)!, part) : undefined
    if (both === undefined) merged.push(part)
    else merged[merged.length - 1] = both
  }
  return merged.map(sourceOf).join(' + ')
}

function merge(left: Part, right: Part): Part | undefined {
  if (typeof left === 'string') {
    return typeof right === 'string' ? left + right : around(left, right, '')
  }
  return typeof right === 'string' ? around('', left, right) : undefined
}

function around(before: string, part: Exclude<Part, string>, after: string): Part | undefined {
  if (!('cases' in part)) return undefined
  return { cases: part.cases.map(([condition, text]) => [condition, before + text + after]) }
}

function sourceOf(part: Part): string {
  if (typeof part === 'string') return literal(part)
  if ('source' in part) return `(${part.source})`
  const asked = part.cases.slice(0, -1).map(([when, text]) => `${when} ? ${literal(text)} : `)
  return `(${asked.join('')}${literal(part.cases.at(-1)![1])})`
}
