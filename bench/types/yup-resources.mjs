// An app of Yup resources, written with plain functions and with yupera.

// Each resource has four routes and schemas of its own, so that no result can be reused.
// These are by the number of fields that a resource declares.
export const SHAPES = {
  12: { search: '', fields: '' },
  33: {
    search: "sort: string().oneOf(['new', 'top'] as const), since: date(), mine: boolean()",
    fields: `note: string().nullable(), role: string().oneOf(['a', 'b'] as const), rank: number(),
      address: object({ city: string(), zip: string() }).optional()`,
  },
}

const schemas = (n, { search, fields }) => `
const Id${n} = object({ id: number().integer().required() })
const Search${n} = object({ q${n}: string(), page: number().min(1).default(1), ${search} })
const New${n} = object({ name${n}: string().required(), tags: array(string().required()).default([]), ${fields} })
const Change${n} = object({ name${n}: string(), done: boolean(), ${fields} })
const Item${n} = object({ id: number().required(), name${n}: string().required(), at: date().required(), ${fields} })
const Page${n} = object({ items: array(Item${n}).required(), page: number().required() })`

const plain = (n, shape) => `${schemas(n, shape)}
type Item${n} = InferType<typeof Item${n}>
const list${n} = ({ query }: { query: InferType<typeof Search${n}> }): InferType<typeof Page${n}> =>
  ({ items: [], page: query.page })
const get${n} = ({ params }: { params: InferType<typeof Id${n}> }): Item${n} | undefined =>
  params.id ? { id: params.id, name${n}: '', at } : undefined
const create${n} = async ({ body }: { body: InferType<typeof New${n}> }): Promise<Item${n}> =>
  ({ id: 1, name${n}: body.name${n}, at })
const change${n} = async ({ params, body }: { params: { id: number }; body: InferType<typeof Change${n}> }): Promise<Item${n}> =>
  ({ id: params.id, name${n}: body.name${n} ?? '', at })`

const plainCalls = (n) => `
export async function use${n}(): Promise<unknown[]> {
  const a = list${n}({ query: { q${n}: 'a', page: 1 } })
  const b = get${n}({ params: { id: 1 } })
  const c = await create${n}({ body: { name${n}: 'a', tags: [] } })
  const d = await change${n}({ params: { id: 1 }, body: { done: true } })
  return [a.items[0].name${n}, b?.at, c.id, d.name${n}]
}`

const routes = (n, shape) => `${schemas(n, shape)}
const list${n} = route.get('/r${n}').use(Query(Search${n})).returns(Page${n})
  .handler(({ query }) => ({ items: [], page: query.page }))
const get${n} = route.get('/r${n}/:id').use(Params(Id${n})).returns(Item${n}).returns(404)
  .handler(({ params }) => params.id ? { id: params.id, name${n}: '', at } : reply.notFound())
const create${n} = route.post('/r${n}').use(service('user')).use(Body(New${n})).returns(201, Item${n})
  .handler(async ({ body, user }) => ({ id: user.id, name${n}: body.name${n}, at }))
const change${n} = route.patch('/r${n}/:id(int)').use(service('user')).use(Body(Change${n})).returns(Item${n})
  .handler(async ({ params, body }) => ({ id: params.id, name${n}: body.name${n} ?? '', at }))`

const calls = (n, prefix) => `
export async function use${n}(): Promise<unknown[]> {
  const a = await client.get('${prefix}/r${n}', { query: { q${n}: 'a' } })
  const b = await client.get('${prefix}/r${n}/:id', { params: { id: 1 } })
  const c = await client.post('${prefix}/r${n}', { body: { name${n}: 'a' } })
  const d = await client.patch('${prefix}/r${n}/:id(int)', { params: { id: 1 }, body: { done: true } })
  return [a.status === 200 && a.body.items[0].name${n}, b.status === 200 && b.body.at,
    c.status === 201 && c.body.id, d.status === 200 && d.body.name${n}]
}`

const YUP = `import { array, boolean, date, number, object, string, type InferType } from 'yup'
declare const at: Date`

const YUPERA = `${YUP}
import { Bearer, Body, Params, Query, reply, route, router, services, step } from 'yupera'
import { createClient } from 'yupera/client'
const service = services({
  user: step.use(Bearer()).returns(401).provide(({ token }) => token ? { id: 1 } : reply.unauthorized()),
})`

// If the types had collapsed to \`any\`, everything above would compile, and cheaply.
export const mistakes = (prefix) => `
// @ts-expect-error
client.get('${prefix}/nowhere')
// @ts-expect-error
client.post('${prefix}/r0', { body: { name0: 1 } })
// @ts-expect-error
client.get('${prefix}/r0').then((res) => res.status === 200 && res.body.items[0].name1)`

/** One resource in every `stride` has its four routes called. */
export function programs(count, shape, stride) {
  const all = Array.from({ length: count / 4 }, (_, n) => n)
  const each = (write) => all.map((n) => write(n, shape)).join('\n')
  const called = (write) => each((n) => (n % stride === 0 ? write(n) : ''))
  const names = (n) => `list${n}, get${n}, create${n}, change${n}`
  const groups = all.filter((n) => n % 10 === 0)
  const prefixOf = (n) => `/v1/g${n - (n % 10)}`
  const group = (first) => all.slice(first, first + 10).map((n) => `router(${names(n)})`)
  const flat = `${YUPERA}${each(routes)}\nconst api = router(${all.map(names)})`
  const nested = `${YUPERA}${each(routes)}
${groups.map((first) => `const group${first} = router(${group(first)}).prefix('/g${first}')`).join('\n')}
const api = router(${groups.map((first) => `group${first}`)}).prefix('/v1').errors({ invalidStatus: 422 })`
  const client = '\nconst client = createClient<typeof api>()'
  return {
    plain: YUP + each(plain) + called(plainCalls),
    flat: flat + client + called((n) => calls(n, '')),
    nested: nested + client + called((n) => calls(n, prefixOf(n))),
  }
}
