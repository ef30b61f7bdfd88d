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

const MAX_CASES = 16

function merge(left: Part, right: Part): Part | undefined {
  if (typeof left === 'string' && typeof right === 'string') return left + right
  const [first, second] = [casesOf(left), casesOf(right)]
  if (!first || !second || first.length * second.length > MAX_CASES) return undefined
  return {
    cases: first.flatMap(([when, before]) =>
      second.map(([also, after]) => [both(when, also), before + after] as const),
    ),
  }
}

function casesOf(part: Part): Choice['cases'] | undefined {
  if (typeof part === 'string') return [['true', part]]
  return 'cases' in part ? part.cases : undefined
}

const both = (...conditions: string[]) =>
  conditions.filter((condition) => condition !== 'true').join(' && ') || 'true'

function sourceOf(part: Part): string {
  if (typeof part === 'string') return literal(part)
  if ('source' in part) return `(${part.source})`
  const asked = part.cases.slice(0, -1).map(([when, text]) => `${when} ? ${literal(text)} : `)
  return `(${asked.join('')}${literal(part.cases.at(-1)![1])})`
}
