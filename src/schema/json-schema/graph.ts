// Definitions refer to one another, and may do so in a circle.
import { Definition } from './types.js'

/** The definitions that a value refers to itself, in order. */
export function referredBy(value: unknown): Definition[] {
  if (value instanceof Definition) return [value]
  return typeof value === 'object' && value ? Object.values(value).flatMap(referredBy) : []
}

/** All that `start` leads to, nearest first. */
export function reachable<Node>(
  start: readonly Node[],
  next: (node: Node) => readonly Node[],
): Set<Node> {
  const found = new Set(start)
  for (const node of found) for (const other of next(node)) found.add(other)
  return found
}

/**
 * Gives the same number to definitions that say the same, at any depth. All start as equal, and
 * are told apart until nothing changes. With `acrossViews`, it does not count that output is closed.
 */
export function classify(
  definitions: ReadonlySet<Definition>,
  acrossViews: boolean,
): Map<Definition, number> {
  let classes = new Map<Definition, number>()
  const replace = (key: string, value: unknown): unknown => {
    if (value instanceof Definition) return [classes.get(value), value.notes]
    return acrossViews && key === 'additionalProperties' && value === false ? undefined : value
  }
  for (let count = 0; ;) {
    const numbers = new Map<string, number>()
    const next = new Map<Definition, number>()
    for (const definition of definitions) {
      const { name, view, body } = definition
      const text = JSON.stringify([name, acrossViews || view, body], replace)
      if (!numbers.has(text)) numbers.set(text, numbers.size)
      next.set(definition, numbers.get(text)!)
    }
    classes = next
    if (numbers.size === count) return classes
    count = numbers.size
  }
}
