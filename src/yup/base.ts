// The classes that this folder's schemas extend, by the protected methods that Yup has for that.
import {
  MixedSchema,
  type Schema,
  isSchema,
  type Message,
  type Reference,
  type SchemaSpec,
  type TestConfig,
  type ValidateOptions,
  type ValidationError,
} from 'yup'
import type { Blueprint, TestFacts } from './blueprint.js'

/** What Yup hands from a schema to those inside it. */
export interface Options extends ValidateOptions {
  path?: string
  parent?: unknown
  originalValue?: unknown
  sync?: boolean
}

/** Ends the validation: with the first error under `abortEarly`, or with what a test threw. */
export type Panic = (error: Error, value?: unknown) => void
export type Next = (errors: ValidationError[], value?: unknown) => void
export type InnerTest = (args: never, panic: Panic, next: Next) => void

class OwnSchema<Plan extends Blueprint> extends MixedSchema {
  declare blueprint: Plan

  constructor(blueprint: Plan, check: (value: unknown) => boolean, typeError: Message) {
    super({ type: blueprint.kind, check: check as (value: unknown) => value is object })
    this.blueprint = blueprint
    this.withMutation((schema) => schema.typeError(typeError))
  }

  override clone(spec?: Partial<SchemaSpec<unknown>>): this {
    return Object.assign(super.clone(spec), { blueprint: this.blueprint })
  }

  /** Adds a test of present values, in place of any of the same name. */
  protected rule<Value>(config: TestConfig<Value>, facts: TestFacts): this {
    return this.test({ ...config, exclusive: true, skipAbsent: true, facts } as TestConfig)
  }
}

/** Text that has an order, and so `min` and `max`. */
export abstract class OrderedText extends OwnSchema<{ kind: 'day' | 'decimal' }> {
  /** The text that a limit stands for. Anything else stays as it is. */
  protected abstract toText(value: unknown): unknown
  protected abstract compare(one: string, other: string): number

  protected bound(name: 'min' | 'max', given: unknown, message: Message): this {
    const sign = name === 'min' ? 1 : -1
    const isWithin = (text: string, limit: unknown) =>
      sign * this.compare(text, limit as string) >= 0
    if ((given as Reference | undefined)?.__isYupRef) {
      const test: TestConfig<string>['test'] = (text, { resolve }) => {
        const limit = this.toText(resolve(given))
        // A limit that is absent bounds nothing, and a wrong one has an error of its own.
        return !this._typeCheck(limit) || isWithin(text, limit)
      }
      const config = { name, message, params: { [name]: given }, test }
      return this.rule(config, { kind: 'referenceBound' })
    }
    const limit = this.toText(given)
    if (!this._typeCheck(limit)) {
      throw new TypeError(`${name}() takes a ${this.type} or a ref(), not ${String(given)}.`)
    }
    const holds = (text: string) => isWithin(text, limit)
    const config = { name, message, params: { [name]: limit }, test: holds }
    return this.rule(config, { kind: 'textBound', holds })
  }
}

/** A schema that hands its value, or the parts of it, to other schemas. */
export abstract class Composite<Plan extends Blueprint> extends OwnSchema<Plan> {
  protected abstract castContent(value: never, options: Options): unknown
  protected abstract testsOfContent(value: never, options: Options): InnerTest[]

  protected override _cast(given: unknown, options: Options = {}): unknown {
    const value: unknown = super._cast(given, options)
    return this.hasContent(value) ? this.castContent(value as never, options) : value
  }

  protected override _validate(
    given: unknown,
    outer: Options | undefined,
    panic: Panic,
    next: Next,
  ): void {
    const { originalValue = given, recursive = this.spec.recursive } = outer ?? {}
    const options = { abortEarly: this.spec.abortEarly, ...outer, originalValue }
    super._validate(given, options, panic, (own, value) => {
      if (!recursive || !this.hasContent(value)) return next(own, value)
      const tests = this.testsOfContent(value as never, options) as never[]
      this.runTests({ tests, value, originalValue, options }, panic, (inner) =>
        next([...inner, ...own], value),
      )
    })
  }

  private hasContent(value: unknown): boolean {
    return value !== undefined && value !== null && this._typeCheck(value)
  }
}

/** Validates with callbacks, which are called at once unless a test is asynchronous. */
export function validateBy(
  schema: object,
  value: unknown,
  options: Options,
  panic: Panic,
  next: Next,
): void {
  const own = { ...options, value }
  const resolved = (schema as Schema).resolve(own) as unknown as Validating
  resolved._validate(value, own, panic, next)
}

interface Validating {
  _validate(value: unknown, options: Options, panic: Panic, next: Next): void
}

export function assertMembers(name: string, members: unknown): void {
  if (Array.isArray(members) && members.length > 0 && members.every(isSchema)) return
  throw new TypeError(`${name}() takes an array of one or more Yup schemas as its members.`)
}

/** Whether a schema's type has `undefined`. An object is built from `{}` unless told otherwise. */
export function mayBeAbsent(schema: Schema): boolean {
  const { internalTests } = schema as unknown as { internalTests?: { optionality?: unknown } }
  const isBuilt = schema.type === 'object' && !internalTests?.optionality
  return schema.spec.optional && schema.spec.default === undefined && !isBuilt
}
