// How a generated loop through an outline begins. It gives `false`, before it has had anything
// checked, for a value that the library must see as a whole.
import { literal, type Code } from '../../generate/code.js'
import type { Outline } from '../outline.js'

/** Statements that read the fields of `value` into `field0`, `field1` and so on. */
export function fieldsEntry(fields: readonly (readonly [string, Outline])[]): string {
  // An absent field of such a name would be found on the prototype.
  if (fields.some(([key]) => key in Object.prototype)) return 'return false'
  const reads = fields.map(([key, { optional }], index) => {
    // What else an absent field means, such as a default, is for the library to say.
    const isGiven = optional ? ` && ${literal(key)} in value` : ''
    return `let field${index} = value[${literal(key)}]
      if (field${index} === undefined${isGiven}) return false`
  })
  return `if (typeof value !== 'object' || value === null || Array.isArray(value)) return false
    ${reads.join('\n')}`
}

export function itemsEntry(code: Code, list: Outline, settings?: string): string {
  return `if (!(${['Array.isArray(value)', ...list.boundSources(code, settings)].join(' && ')})) return false`
}
