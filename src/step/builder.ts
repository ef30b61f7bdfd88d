import type { StepBuilder } from './builder-types.js'
import { addReturns, type SecurityOptions, type SecurityScheme } from './declarations.js'
import { defineStep, usable, type StepDefinition } from './definition.js'
import type { BaseContext, With } from './types.js'

type Draft = Pick<StepDefinition, 'uses' | 'replies' | 'security'>
type Call = StepDefinition['call']

function builder(draft: Draft): unknown {
  return Object.freeze({
    use: (step: unknown) => builder({ ...draft, uses: [...draft.uses, usable(step)] }),
    needs: (): unknown => builder(draft),
    returns: (...args: unknown[]) =>
      builder({ ...draft, replies: addReturns(draft.replies, args) }),
    security: (name: string, scheme: SecurityScheme, options?: SecurityOptions) => {
      if (!/^[\w.-]+$/.test(name)) {
        throw new TypeError(
          `A security scheme's name holds letters, digits, ".", "-" or "_": ${name}`,
        )
      }
      return builder({ ...draft, security: [...draft.security, { ...options, name, scheme }] })
    },
    run: (call: Call) => defineStep({ ...draft, kind: 'run', call }),
    wrap: (call: Call) => defineStep({ ...draft, kind: 'wrap', call }),
    provide: (call: Call) => defineStep({ ...draft, kind: 'provide', call }),
  })
}

/** The empty step builder, typed for a host's own context fields. */
export function createStepBuilder<Host>(): StepBuilder<With<BaseContext, Host>, Host> {
  return builder({ uses: [], replies: [], security: [] }) as never
}
