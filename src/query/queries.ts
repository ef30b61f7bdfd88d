import { ApiError, unwrap } from '../client/api-error.js'
import type { AnyResult } from '../client/result-types.js'
import type { Method, Routes } from '../client/tables.js'
import type { Client } from '../client/types.js'
import { keyOf } from './keys.js'
import type { Queries } from './types.js'

interface Input {
  query?: Record<string, unknown>
  signal?: AbortSignal
}

type AnyClient = Record<Method, (path: string, input?: Input) => Promise<AnyResult>>

interface Fetching {
  signal: AbortSignal
  pageParam?: unknown
}

/**
 * Options for TanStack Query, in any of its frameworks, from a client. `key` is the first item of
 * every key, `'api'` unless given: set it where two APIs share one cache.
 *
 * @example
 * const queries = createQueries(client)
 * const { data } = useQuery(queries.queryOptions('/users/:id', { params: { id: 7 } }))
 */
export function createQueries<Api extends Routes, Supplied extends string = never>(
  client: Client<Api, Supplied>,
  options?: { key?: string },
): Queries<Api, Supplied>
export function createQueries(client: object, { key: root = 'api' } = {}): unknown {
  async function send(method: Method, path: string, input?: Input): Promise<unknown> {
    const result = await (client as AnyClient)[method](path, input).catch((cause: unknown) => {
      if (input?.signal?.aborted) throw cause
      throw new ApiError({ status: 0, body: undefined, headers: new Headers() }, { cause })
    })
    return unwrap(result)
  }

  // TanStack Query takes `undefined` for a mistake.
  const load = async (path: string, input: Input) => (await send('get', path, input)) ?? null

  return {
    key: (path: string, input?: Input) => keyOf(root, path, input),

    queryOptions: (path: string, input?: Input) => ({
      queryKey: keyOf(root, path, input),
      queryFn: ({ signal }: Fetching) => load(path, { ...input, signal }),
    }),

    infiniteOptions: (path: string, input: Input, { param, ...rest }: { param: string }) => ({
      ...rest,
      // Pages must not share a place in the cache with a single reply.
      queryKey: keyOf(root, path, { ...input, infinite: param }),
      initialPageParam: input.query?.[param],
      queryFn: ({ signal, pageParam }: Fetching) =>
        load(path, { ...input, query: { ...input.query, [param]: pageParam }, signal }),
    }),

    mutationOptions: (method: Method, path: string) => ({
      mutationKey: keyOf(root, path, { method }),
      mutationFn: (input?: Input) => send(method, path, input),
    }),
  }
}
