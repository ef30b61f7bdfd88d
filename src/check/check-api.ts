import { randomInt } from 'node:crypto'
import type { RequestListener } from 'node:http'
import type { Problem } from '../reply/problem.js'
import type { RouteGroup } from '../router/types.js'
import { Credentials } from './credentials.js'
import { Explorer } from './explorer.js'
import { failureOf } from './failures.js'
import { Dice } from './generate/dice.js'
import { KnownValues } from './known-values.js'
import { assertOptions, chosenRoutes } from './check-options.js'
import { printable } from './printable.js'
import { CheckError, reportOf } from './report.js'
import { isKoa, isRouter, routesOf, type ServedRoute } from './routes.js'
import { explore } from './schedule.js'
import { isSecretName, Secrets } from './secrets.js'
import { Session } from './session.js'
import { targetsOf } from './targets.js'
import type { CheckOptions, CheckReport, RouteReport } from './types.js'

/**
 * Sends valid requests to every route, in memory, and rejects with a `CheckError` if one breaks it.
 * The handlers really run, so give it a test database.
 *
 * @example
 * const report = await checkApi(api, { headers: { authorization: `Bearer ${token}` } })
 */
export async function checkApi(api: RouteGroup, options: CheckOptions = {}): Promise<CheckReport> {
  if (!isRouter(api)) throw new TypeError('checkApi() takes a router: wrap routes in router().')
  assertOptions(options)
  const { seed = randomInt(2 ** 31), runs = 25, timeout = 5000, values = {}, ignore } = options
  const basePath = (options.basePath ?? '').replace(/\/$/, '')
  const routes = chosenRoutes(routesOf(api), options)

  const secrets = new Secrets()
  for (const [name, given] of Object.entries(values)) {
    if (isSecretName(name)) for (const value of [given].flat()) secrets.addField(name, value)
  }
  const credentials = new Credentials(options, secrets)
  await credentials.refresh()
  const listener = (options.app as RequestListener) ?? (await appOf(api, basePath))
  const session = new Session({ listener, basePath, timeout }, credentials, options.onProgress)

  const known = new KnownValues(values)
  const targets = routes.flatMap((route) =>
    targetsOf(route, new Dice(seed, route.name), (...args) => credentials.covers(...args)),
  )
  await explore(
    targets.map((target) => new Explorer(target, session, known)),
    runs,
  )

  const report = reportOf(
    seed,
    routes.map((route) => routeReport(route, session, secrets)),
  )
  const findings = [...session.findings.values()]
  const all = await Promise.all(findings.map((finding) => failureOf(finding, secrets, basePath)))
  const failures = all.filter((failure) => !ignore?.(failure))
  if (failures.length > 0) throw new CheckError(failures, report)
  return report
}

function routeReport(route: ServedRoute, session: Session, secrets: Secrets): RouteReport {
  const { requests, statuses, note: own, refusal } = session.tallyOf(route)
  const successes = Object.entries(statuses).filter(([status]) => status[0] === '2')
  const succeeded = successes.reduce((sum, [, count]) => sum + count, 0)
  const notes = [
    session.stopped && 'the API stopped answering',
    own,
    requests === 0 && !session.stopped && 'no valid request could be made: give examples or values',
    succeeded === 0 &&
      (401 in statuses && route.info.security.length > 0
        ? 'give credentials'
        : reasonOf(refusal, secrets)),
    route.lostGuard && 'its guard is overridden',
  ]
  const note = notes.filter(Boolean).join('; ')
  return { route: route.name, requests, succeeded, statuses, ...(note && { note }) }
}

function reasonOf(refusal: unknown, secrets: Secrets): string | undefined {
  const { errors, detail } = Object(refusal) as Partial<Problem>
  const reason = errors?.[0]?.detail ?? detail
  return typeof reason === 'string' ? printable(secrets.redact(reason)).slice(0, 100) : undefined
}

/** An app of the router's own host, which leaves it to the report to print forwarded errors. */
async function appOf(api: RouteGroup, basePath: string): Promise<RequestListener> {
  if (!isKoa(api)) {
    const { default: express } = await import('express')
    return express()
      .set('env', 'test')
      .use(basePath || '/', api as never)
  }
  if (basePath)
    throw new TypeError('checkApi(): with Koa, basePath needs the `app` that mounts the router.')
  const { default: Koa } = await import('koa')
  const handle = Object.assign(new Koa(), { silent: true })
    .use(api as never)
    .callback()
  return (request, response) => void handle(request, response)
}
