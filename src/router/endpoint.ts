import type { Method } from '../route/declaration.js'
import type { ParsedPath } from '../route/path.js'
import type { InputDeclaration } from '../step/declarations.js'
import { reached } from '../step/definition.js'
import { createPlan, type Chain, type Plan } from '../chain/plan.js'
import type { RouterConfig, RouterSettings } from './config.js'

/** A route in its place: under its routers' prefixes, with their settings. */
export class Endpoint {
  /** What Express would put in `req.route`. */
  readonly expressRoute: object
  #plan: Plan | undefined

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
    return reached(this.chain.steps).find((step) => step.challenge)?.challenge
  }

  /** Made on the first request, as each call on a router makes its endpoints anew. */
  get plan(): Plan {
    if (!this.#plan) {
      const { chain, settings } = this
      const steps = settings.cors ? [settings.cors.step, ...chain.steps] : chain.steps
      this.#plan = createPlan({ ...chain, steps }, settings.overrides)
    }
    return this.#plan
  }
}
