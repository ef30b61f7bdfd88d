import { bodyWarnings } from '../input/body/body-types.js'
import { warnOnce } from '../primitives/warn.js'
import { schemaWarningsOf } from '../schema/codec.js'
import type { ReplyDeclaration } from '../step/declarations.js'
import { reached, type StepDefinition } from '../step/definition.js'

/**
 * Warns, under `name`, of the mistakes in a declaration that a program can run with. Throws for a
 * reply whose schema does not say which fields may be sent.
 */
export function warnOfMistakes(
  name: string,
  steps: readonly StepDefinition[],
  replies: readonly Pick<ReplyDeclaration, 'schema' | 'headers'>[] = [],
): void {
  const all = reached(steps)
  const inputs = all.flatMap((step) => step.inputs)
  const written = [...all.flatMap((step) => step.replies), ...replies]
  const warn = (warning: string): void => warnOnce(`${name}: ${warning}`)
  bodyWarnings(inputs).forEach(warn)
  for (const { schema } of inputs) if (schema) schemaWarningsOf(schema, 'input').forEach(warn)
  for (const { schema, headers } of written) {
    if (schema) schemaWarningsOf(schema, 'reply').forEach(warn)
    if (headers) schemaWarningsOf(headers, 'reply').forEach(warn)
  }
}

/** Warns of what only shows once a route stands under its routers' steps. */
export function warnOfClashes(name: string, steps: readonly StepDefinition[]): void {
  const inputs = reached(steps).flatMap((step) => step.inputs)
  for (const warning of bodyWarnings(inputs)) warnOnce(`${name}: ${warning}`)
}
