import { addReturns } from '../step/declarations.js'
import { usable } from '../step/definition.js'
import type { BaseContext, With } from '../step/types.js'
import {
  buildRoute,
  METHODS,
  naming,
  ROUTE,
  type HostName,
  type Method,
  type RouteDefinition,
  type RouteDoc,
} from './declaration.js'
import { assertPathStart, joinPaths, parsePath } from './path.js'
import type { BaseBuilder } from './base-types.js'

/** A base has no methods yet, and its path is its prefix. */
type Draft = Omit<RouteDefinition, 'handler'>

function shared(draft: Draft, next: (draft: Draft) => unknown): object {
  const change = (changes: () => Partial<Draft>): unknown =>
    next({ ...draft, ...naming(draft.methods, draft.path || 'route', changes) })
  return {
    use: (step: unknown) => change(() => ({ steps: [...draft.steps, usable(step)] })),
    returns: (...args: unknown[]) => change(() => ({ replies: addReturns(draft.replies, args) })),
    doc: (doc: RouteDoc) => change(() => ({ doc: mergedDoc(draft.doc, doc) })),
  }
}

function mergedDoc(earlier: RouteDoc, later: RouteDoc): RouteDoc {
  const hasBoth = earlier.openapi && later?.openapi
  const openapi = hasBoth && { openapi: { ...earlier.openapi, ...later.openapi } }
  return Object.freeze({ ...earlier, ...later, ...openapi })
}

function routeBuilder(draft: Draft): unknown {
  const { methods, path } = draft
  return Object.freeze({
    ...shared(draft, routeBuilder),
    handler: (handler: RouteDefinition['handler']) => {
      const built = naming(methods, path, () => buildRoute({ ...draft, handler }))
      return Object.freeze({ methods, path, [ROUTE]: built })
    },
  })
}

function baseBuilder(draft: Draft): unknown {
  function on(given: Method | readonly Method[], path: string): unknown {
    const methods = Object.freeze([...new Set([given].flat())])
    naming(methods, path, () => {
      assertPathStart(path)
      if (methods.length === 0 || !methods.every((method) => METHODS.includes(method))) {
        throw new TypeError(`A method is one of ${METHODS.join(', ')}.`)
      }
    })
    return routeBuilder({ ...draft, methods, path: joinPaths(draft.path, path) })
  }

  return Object.freeze({
    ...shared(draft, baseBuilder),
    ...Object.fromEntries(METHODS.map((method) => [method, (path: string) => on(method, path)])),
    on,
    prefix: (prefix: string) =>
      baseBuilder({ ...draft, path: joinPaths(draft.path, checkedPrefix(prefix)) }),
  })
}

export function checkedPrefix(prefix: string): string {
  naming(['prefix'], prefix, () => {
    assertPathStart(prefix)
    parsePath(prefix)
  })
  return prefix
}

/** The empty route builder, typed for a host's own context fields. With no host, for any host. */
export function createRouteBuilder<Host>(host?: HostName): BaseBuilder<With<BaseContext, Host>> {
  return baseBuilder({ methods: [], path: '', steps: [], replies: [], doc: {}, host }) as never
}
