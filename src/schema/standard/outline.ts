import type { Code } from '../generate/code.js'
import type { Shape } from './shape.js'

/**
 * A schema as generated code may take it apart. It has `fields` or an `item` only if the library
 * does nothing with such a value but check each of those in turn, and gather the results.
 */
export interface Outline {
  readonly shape: Shape
  /**
   * An expression that has the library check the variable `name`, and gives its `value` and
   * `issues`. With the schema as a constant in it, V8 can inline the library's code. `settings`
   * names the library's own for this run. Without them, the check may stop at the first issue.
   */
  readonly checkSource: (code: Code, name: string, settings?: string) => string
  /** Whether, as a field, it may be absent and then stays so. */
  readonly optional: boolean
  /** These are functions, as a schema may contain itself. */
  readonly fields: (() => (readonly [key: string, field: Outline])[]) | undefined
  readonly item: (() => Outline) | undefined
  /** For a list, expressions that ask each of the library's bounds if it takes the length of `value`. */
  readonly boundSources: (code: Code, settings?: string) => string[]
}
