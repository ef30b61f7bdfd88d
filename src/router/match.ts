import type { IncomingMessage } from 'node:http'
import { HttpError } from '../reply/http-error.js'
import { INVALID_INPUT } from '../reply/problem.js'
import { statusReply } from '../reply/status-builders.js'
import type { ParsedPath } from '../route/path.js'
import { pointerTo } from '../schema/pointer.js'
import type { Match } from '../exchange/exchange.js'
import type { RouterSettings } from './config.js'
import { askedMethod } from './cors.js'
import { Endpoint } from './endpoint.js'
import type { Entry, Table } from './table.js'
import { searchOf, targetOf, type Target } from './target.js'

interface RouteMatch extends Match {
  readonly endpoint: Endpoint
}

export type Matcher = (request: IncomingMessage) => RouteMatch | undefined

/** The paths for which routers found no route, as each saw it under its mount path. */
const misses = new WeakMap<IncomingMessage, Map<Table, Target>>()

/** Finds what answers a request: a route, a CORS preflight, or a 400 for a bad escape. */
export function matchRequest(table: Table, request: IncomingMessage): RouteMatch | undefined {
  const target = targetOf(request)
  if (!target) return undefined
  const asked = askedMethod(request)
  const preflight = asked && matchPreflight(table.methodsAt(target), asked)
  if (preflight) return preflight

  const captured: string[] = []
  const entry = table.find(request.method!, target, captured)
  if (entry) return withParams(entry, captured, searchOf(request))
  misses.set(request, (misses.get(request) ?? new Map()).set(table, target))
  return undefined
}

/** Answers a request that no route took: 405 if its path has other methods, or else 404. */
export function matchFallback(table: Table, request: IncomingMessage): RouteMatch {
  const own = targetOf(request)
  const tried = misses.get(request) ?? new Map(own && [[table, own]])
  const served = [...tried].flatMap(([other, target]) => [...other.methodsAt(target)])
  const [first] = served
  if (!first || served.some(([method]) => method === request.method)) {
    return answer('*', table.settingsAt((tried.get(table) ?? own)?.path ?? ''), () => {
      throw new HttpError(404, 'No route has this path.')
    })
  }
  const open = askedMethod(request) && served.find(([, { settings }]) => settings.cors)
  if (open) return answerPreflight(open[1], served)
  const allow = [...new Set([...served.map(([method]) => method), 'OPTIONS'])].join(', ')
  return answer(first[1].path, first[1].settings, () => {
    if (request.method === 'OPTIONS') return statusReply(204, undefined, { headers: { allow } })
    throw new HttpError(405, `This path allows ${allow}.`, { headers: { allow } })
  })
}

/** A method that is not served here may be served further on, under other rules. */
function matchPreflight(served: Map<string, Endpoint>, asked: string): RouteMatch | undefined {
  const endpoint = served.get(asked) ?? served.get('OPTIONS')
  return endpoint?.settings.cors && answerPreflight(endpoint, [...served])
}

function answerPreflight({ path, settings }: Endpoint, served: [string, Endpoint][]): RouteMatch {
  // Another router's methods on this path have rules of their own, or none.
  const same = served.filter(([, other]) => other.settings.cors === settings.cors)
  const methods = [...new Set(same.map(([method]) => method))]
  return answer(path, settings, (context) => settings.cors!.preflight(context, methods))
}

function withParams({ endpoint, captures }: Entry, captured: string[], search: string): RouteMatch {
  const textParams: Match['textParams'] = {}
  for (let index = 0; index < captures.length; index++) {
    const { type, name } = captures[index]!
    const raw = captured[index]!
    try {
      textParams[name] = type === 'wildcard' ? raw.split('/').map(decode) : decode(raw)
    } catch {
      return answer(endpoint.path, endpoint.settings, () => refuseEscape(name))
    }
  }
  const { integers } = endpoint.parsed
  const params: Record<string, unknown> = integers.length > 0 ? { ...textParams } : textParams
  for (const name of integers) if (name in params) params[name] = Number(params[name]) || 0
  return { endpoint, textParams, params, search }
}

function decode(text: string): string {
  return text.includes('%') ? decodeURIComponent(text) : text
}

function refuseEscape(name: string): never {
  const detail = `${name} is not valid percent-encoded UTF-8`
  const errors = [{ in: 'path' as const, pointer: pointerTo([name]), code: 'encoding', detail }]
  throw new HttpError(400, INVALID_INPUT, { problem: { errors } })
}

const NO_PARAMETERS: ParsedPath = { variants: [], tokens: [], names: [], integers: [] }

/** A match that runs no step, so that the router's own answers take the way of any other reply. */
function answer(
  path: string,
  settings: RouterSettings,
  handler: Endpoint['chain']['handler'],
): RouteMatch {
  const chain = { methods: [], steps: [], replies: [], handler }
  const endpoint = new Endpoint(chain, path, NO_PARAMETERS, settings)
  return { endpoint, textParams: {}, params: {}, search: '' }
}
