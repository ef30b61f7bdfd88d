import type { RequestListener } from 'node:http'
import { createClient } from '../client/client.js'
import type { Client, SharedOptions, TextFields } from '../client/types.js'
import type { Router } from '../hosts/express-builders.js'
import type { RouteGroup } from '../router/types.js'
import { memoryFetch, type Fetch } from './memory-fetch.js'

interface TestOptions<Fields> extends Pick<SharedOptions<never>, 'cookies'> {
  /** Sent with every request. Calls may leave out the headers that it always holds. */
  headers?: Fields | (() => Fields | PromiseLike<Fields>)
  /** The app that the router is mounted in, for its middleware and settings. Koa's is `app.callback()`. */
  app?: (request: never, response: never) => unknown
  /** The path at which `app` mounts the router. */
  basePath?: string
  /** The address that requests come from. @default '127.0.0.1' */
  ip?: string
}

type Supplied<Fields> = string extends keyof Fields
  ? never
  : { [Name in keyof Fields]-?: undefined extends Fields[Name] ? never : Name }[keyof Fields] &
      string

/**
 * The typed client, through the real Express pipeline and real HTTP, with no port to open or close.
 *
 * @example
 * const client = testClient(api.override(service('db'), () => fakeDb))
 * const res = await client.get('/users/:id', { params: { id: 7 } })
 */
export function testClient<Api extends RouteGroup, Fields extends TextFields = {}>(
  api: Api,
  { app, basePath = '', ip = '127.0.0.1', ...shared }: TestOptions<Fields> = {},
): Client<Api, Supplied<Fields>> {
  if (!/^(\/|$)/.test(basePath)) throw new TypeError('testClient(): basePath starts with "/".')
  // Koa's middleware takes two arguments.
  if (!app && (api as Partial<Router>).fallback?.length !== 3) {
    throw new TypeError('testClient() takes an Express router, or any router with its `app`.')
  }
  let transport: Fetch | undefined
  const fetch: Fetch = async (url, init) => {
    transport ??= memoryFetch((app as RequestListener) ?? (await appOf(api as never, basePath)), ip)
    return transport(url, init)
  }
  return createClient({ ...shared, baseUrl: `http://localhost${basePath}`, fetch }) as never
}

// A Koa project has no Express to import.
async function appOf(api: Router, basePath: string): Promise<RequestListener> {
  const { default: express } = await import('express')
  return express().use(basePath || '/', api, api.fallback)
}
