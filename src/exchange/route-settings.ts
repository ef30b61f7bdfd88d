import type { Problem } from '../reply/problem.js'
import type { Schema } from '../schema/types.js'
import type { Context } from '../step/context/context.js'
import type { StepDefinition } from '../step/definition.js'
import type { Logger } from '../step/context/log.js'
import type { Limits } from './limits.js'

/** Replaces the body of every problem. */
export interface ErrorFormat {
  readonly format: (problem: Problem, context: Context) => unknown
  readonly schema: Schema | undefined
}

/** What a route's routers have decided for it. */
export interface Settings {
  readonly invalidStatus: number
  readonly errorFormat: ErrorFormat | undefined
  readonly forward: boolean
  /** Unset leaves the choice to the server. */
  readonly logger: Logger | false | undefined
  readonly limits: Limits
  readonly overrides: ReadonlyMap<StepDefinition, StepDefinition>
}
