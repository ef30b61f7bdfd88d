// One app of Zod routes, written for yupera, oRPC and Hono. Each route has a one-field schema for its
// parameters, another for its query, and a two-field reply, so that no result can be reused.

const reply = (n) => `const Reply${n} = z.object({ id: z.string(), name${n}: z.string() })`

const schemas = (n) => `const Params${n} = z.object({ id${n}: z.string() })
const Query${n} = z.object({ q${n}: z.string() })
${reply(n)}`

// In two levels, since the cost of one chain of Hono's `.route` grows with the square of its length.
function mounted(apps) {
  const chain = (parts) => `new Hono()${parts.map((part) => `.route('/', ${part})`).join('')}`
  const starts = apps.map((_, at) => at).filter((at) => at % 25 === 0)
  return chain(starts.map((start) => chain(apps.slice(start, start + 25))))
}

// `call` must not compile with a `query` or a `field` of another route.
const LIBRARIES = {
  yupera: {
    imports: `import { Params, Query, route, router } from 'yupera'
import { createClient } from 'yupera/client'`,
    route: (
      n,
    ) => `route.get('/r${n}/:id${n}').use(Params(Params${n})).use(Query(Query${n})).returns(Reply${n})
  .handler(({ params, query }) => ({ id: params.id${n}, name${n}: query.q${n} }))`,
    client: (names) => `const api = router(${names})\nconst client = createClient<typeof api>()`,
    call: (n, query, field) =>
      `const res = await client.get('/r${n}/:id${n}', { params: { id${n}: 'a' }, query: { ${query}: 'b' } }); return res.status === 200 ? res.body.${field} : ''`,
  },
  oRPC: {
    imports: `import { createORPCClient, type ClientLink } from '@orpc/client'
import { os, type RouterClient } from '@orpc/server'
declare const link: ClientLink<{}>`,
    // One schema for both inputs is oRPC's default, and its cheaper form.
    schemas: (n) =>
      `const Input${n} = z.object({ id${n}: z.string(), q${n}: z.string() })\n${reply(n)}`,
    route: (
      n,
    ) => `os.route({ method: 'GET', path: '/r${n}/{id${n}}' }).input(Input${n}).output(Reply${n})
  .handler(({ input }) => ({ id: input.id${n}, name${n}: input.q${n} }))`,
    client: (names) =>
      `const api = { ${names} }\nconst client: RouterClient<typeof api> = createORPCClient(link)`,
    call: (n, query, field) =>
      `const res = await client.r${n}({ id${n}: 'a', ${query}: 'b' }); return res.${field}`,
  },
  Hono: {
    imports: `import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import { hc } from 'hono/client'`,
    route: (
      n,
    ) => `new Hono().get('/r${n}/:id${n}', zValidator('param', Params${n}), zValidator('query', Query${n}),
  (c) => c.json<z.infer<typeof Reply${n}>, 200>({ id: c.req.valid('param').id${n}, name${n}: c.req.valid('query').q${n} }, 200))`,
    client: (names) => `const api = ${mounted(names)}\nconst client = hc<typeof api>('')`,
    call: (n, query, field) =>
      `const res = await client.r${n}[':id${n}'].$get({ param: { id${n}: 'a' }, query: { ${query}: 'b' } }); return res.status === 200 ? (await res.json()).${field} : ''`,
  },
}

const ZOD = "import { z } from 'zod'"

/** The app's source by library, and that of its schemas alone. One route in 25 is called. */
export function programs(count) {
  const all = Array.from({ length: count }, (_, n) => n)
  const write = ({ imports, schemas: declare = schemas, route, client, call }) =>
    [
      ZOD,
      imports,
      ...all.map((n) => `${declare(n)}\nconst r${n} = ${route(n)}`),
      client(all.map((n) => `r${n}`)),
      ...all
        .filter((n) => n % 25 === 0)
        .map(
          (n) =>
            `export async function use${n}(): Promise<string> { ${call(n, `q${n}`, `name${n}`)} }`,
        ),
    ].join('\n')
  const plain = (n) => `${schemas(n)}
export const r${n} = (params: z.infer<typeof Params${n}>, query: z.infer<typeof Query${n}>): z.infer<typeof Reply${n}> =>
  ({ id: params.id${n}, name${n}: query.q${n} })`
  return {
    'schemas alone': [ZOD, ...all.map(plain)].join('\n'),
    ...Object.fromEntries(Object.entries(LIBRARIES).map(([name, parts]) => [name, write(parts)])),
  }
}

/** Lines that must be errors. If the types had collapsed to `any`, the app would compile cheaply. */
export const mistakes = (library) => `
// @ts-expect-error
export async function wrongQuery() { ${LIBRARIES[library].call(0, 'q1', 'name0')} }
// @ts-expect-error
export async function wrongField() { ${LIBRARIES[library].call(0, 'q0', 'name1')} }`
