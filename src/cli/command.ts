import type { ParseArgsConfig } from 'node:util'
import type { RouteGroup } from '../router/types.js'

/** A mistake in how the command was used. Its message is all that is printed. */
export class UsageError extends Error {}

/** The user's module, and the router that it exports. */
export interface Loaded {
  readonly file: string
  readonly api: RouteGroup
  readonly exports: Readonly<Record<string, unknown>>
}

export type Flags = Readonly<Record<string, string | boolean | (string | boolean)[] | undefined>>

export interface Result {
  /** For stdout. */
  readonly output: string
  /** Whether a check has failed. */
  readonly failed?: boolean
}

export interface Command {
  readonly summary: string
  /** The lines of its `--help`, after those that all commands share. */
  readonly help: string
  readonly flags: NonNullable<ParseArgsConfig['options']>
  /** `load` runs the user's module, so flags are checked before it is called. */
  run(flags: Flags, load: () => Promise<Loaded>): Promise<Result>
}
