import { pathToRegexp, TokenData } from 'path-to-regexp'
import type { Method } from '../route/declaration.js'
import type { ParsedPath } from '../route/path.js'
import type { InputDeclaration } from '../step/declarations.js'
import { challengesOf } from '../step/definition.js'
import { createPlan, type Chain, type Plan } from '../chain/plan.js'
import type { RouterConfig, RouterSettings } from './config.js'
import type { Exactness } from './target.js'

/** A route in its place: under its routers' prefixes, with their settings. */
export class Endpoint {
  /** What Express would put in `req.route`. */
  readonly expressRoute: object
  #plan: Plan | undefined
  /** Express's own patterns for the path: one that ignores letter case, and one that does not. */
  readonly #patterns: RegExp[] = []

  constructor(
    readonly chain: Chain & { readonly methods: readonly Method[] },
    readonly path: string,
    readonly parsed: ParsedPath,
    readonly settings: RouterSettings,
    /** The routers around it, outermost first. */
    readonly routers: readonly RouterConfig[] = [],
  ) {
    const methods = Object.fromEntries(chain.methods.map((method) => [method, true]))
    this.expressRoute = { path, methods, stack: [] }
  }

  get inputs(): InputDeclaration[] {
    return [...new Set(this.plan.links.flatMap(({ step }) => step.inputs))]
  }

  get challenge(): string | undefined {
    const { routerSteps = [], steps } = this.chain
    return challengesOf([...routerSteps, ...steps]).join(', ') || undefined
  }

  /** Whether a path that the index has found also matches under the app's routing settings. */
  matches({ sensitive, paths }: Exactness): boolean {
    const pattern = (this.#patterns[Number(sensitive)] ??= pathToRegexp(
      new TokenData([...this.parsed.tokens]),
      { sensitive, trailing: false },
    ).regexp)
    return paths.some((path) => pattern.test(path))
  }

  /** Made on the first request, as each call on a router makes its endpoints anew. */
  get plan(): Plan {
    if (!this.#plan) {
      const { chain, settings } = this
      // First, so that a router's own refusal carries the headers that let a page read it.
      const routerSteps = [
        ...(settings.cors ? [settings.cors.step] : []),
        ...(chain.routerSteps ?? []),
      ]
      this.#plan = createPlan({ ...chain, routerSteps }, settings.overrides)
    }
    return this.#plan
  }
}
