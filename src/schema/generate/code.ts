import { fieldOf } from '../own-field.js'

/** A function being generated. A user's values reach it as constants, never as source text. */
export class Code {
  private readonly constants = new Map<unknown, string>()

  /** The name by which the generated code knows `value`. */
  constant(value: unknown): string {
    // A Map takes -0 for 0.
    if (Object.is(value, -0)) return '-0'
    if (!this.constants.has(value)) this.constants.set(value, `$${this.constants.size}`)
    return this.constants.get(value)!
  }

  build<Built>(parameters: string, body: string): Built {
    // As constants of the closure, V8 can fold them into the optimised code.
    const names = [...this.constants.values()].join()
    const source = `'use strict'; const [${names}] = constants; return (${parameters}) => {\n${body}\n}`
    return new Function('constants', source)([...this.constants.keys()]) as Built
  }
}

/** The one way in which a user's text enters source text: a JSON string is a JavaScript string. */
export function literal(text: string): string {
  return JSON.stringify(text)
}

/** An expression for a field of the variable `of`, as `fieldOf` reads it. */
export function fieldSource(code: Code, key: string, of = 'value'): string {
  const inherited = key in Object.prototype
  return inherited ? `${code.constant(fieldOf)}(${of}, ${literal(key)})` : `${of}[${literal(key)}]`
}

let allowed: boolean | undefined

/** False under `--disallow-code-generation-from-strings`. */
export function canGenerateCode(): boolean {
  try {
    return (allowed ??= new Function('return true')() as boolean)
  } catch {
    return (allowed = false)
  }
}

/** A function that is built by its first call. Generated code can so call one for its own schema. */
export interface Deferred<Given extends unknown[], Result> {
  run: (...given: Given) => Result
}

export function deferred<Given extends unknown[], Result>(
  build: () => (...given: Given) => Result,
): Deferred<Given, Result> {
  const built: Deferred<Given, Result> = { run: (...given) => (built.run = build())(...given) }
  return built
}
