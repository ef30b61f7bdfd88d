import { searchOf } from './flatten-query-and-form.js'
import { headersOf } from './request-headers.js'
import { fillPath } from './fill-path.js'
import { payloadOf, type Payloads } from './payload.js'
import { readBody } from './read-body.js'
import type { AnyResult } from './result-types.js'
import type { Routes } from './tables.js'
import type { CallOptions, Client, ClientOptions } from './types.js'

type AnyCall = CallOptions<string> & Payloads & { params?: object; query?: object }

/**
 * A client for a router, typed from the router's type alone. The second type argument names the
 * headers that `headers` supplies, which calls may then leave out.
 *
 * @example
 * const client = createClient<typeof api>({ baseUrl: 'https://api.example.com' })
 * const res = await client.get('/users/:id', { params: { id: 7 } })
 * if (res.ok) console.log(res.body.name)
 */
export function createClient<Api extends Routes, Supplied extends string = never>(
  ...options: [Supplied] extends [never]
    ? [options?: ClientOptions]
    : [options: ClientOptions<NoInfer<Supplied>>]
): Client<Api, Supplied>
export function createClient(options: ClientOptions = {}): unknown {
  const methods = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']
  return Object.fromEntries(
    methods.map((method) => [
      method,
      (path: string, call: AnyCall = {}) => send(options, method.toUpperCase(), path, call),
    ]),
  )
}

async function send(
  { baseUrl = '', fetch: transport = fetch, ...shared }: ClientOptions,
  method: string,
  path: string,
  { params, query, body, form, raw, type, as, ...own }: AnyCall,
): Promise<AnyResult> {
  const url = `${baseUrl}`.replace(/\/$/, '') + fillPath(path, params) + searchOf(query)
  const [content, label] = payloadOf({ body, form, raw, type })
  const [fields, cookies] = await Promise.all(
    [shared.headers, shared.cookies].map((given) =>
      typeof given === 'function' ? given() : given,
    ),
  )
  // No header replaces a `type` that the call gives, or the one that names a form's boundary.
  const headers = headersOf(
    [{ 'content-type': label }, fields, own.headers, form || type ? { 'content-type': label } : {}],
    [cookies, own.cookies],
  )
  const init = { ...shared, ...own, method, headers, body: content, duplex: 'half' }
  const response = await transport(url, init as RequestInit)
  return {
    ok: response.ok,
    status: response.status,
    body: method === 'HEAD' && !as ? undefined : await readBody(response, as),
    headers: response.headers,
  }
}
