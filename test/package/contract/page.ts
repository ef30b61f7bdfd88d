// A front end, which sees the server only through the declaration that was emitted for it.
import { createClient, fieldErrors, unwrap } from 'yupera/client'
import { createQueries } from 'yupera/query'
import type { contract } from './out/server.js'

export const client = createClient<typeof contract>()
export const queries = createQueries(client)
export const { get } = client

export const loadUser = (id: number) => client.get('/v1/users/:id(int)', { params: { id } })
export const userQuery = (id: number) =>
  queries.queryOptions('/v1/users/:id(int)', { params: { id } })
export const addPets = queries.mutationOptions('post', '/pets')
export const putRaw = queries.mutationOptions('put', '/raw')
export const addPhoto = queries.mutationOptions('post', '/photos')
export const change = queries.mutationOptions('patch', '/v1/users/:id(int)')
export const users = queries.infiniteOptions(
  '/v1/users/:id(int)',
  { params: { id: 1 } },
  { param: 'since', getNextPageParam: (last) => last.joined },
)

export async function show(photo: File): Promise<(string | undefined)[]> {
  const user = await loadUser(1)
  const pet = await client.post('/pets', { body: { pets: [{ kind: 'cat', lives: 9 }] } })
  const image = await unwrap(client.post('/photos', { form: { photo } }))
  const row = await unwrap(client.get('/row'))
  for await (const { joined } of await unwrap(client.get('/watch'))) document.title = joined
  return [
    user.ok ? user.body.joined : fieldErrors(user.body).since,
    user.status === 401 ? user.body.title : undefined,
    pet.ok && pet.body.kind === 'dog' ? pet.body.born : undefined,
    pet.status === 422 ? pet.body.message : undefined,
    URL.createObjectURL(image),
    row.role satisfies 'admin' | 'member',
    row.replies[0]?.replies[0]?.link,
    row.stats.mtime,
  ]
}

export const timer: number = setTimeout(() => {})
// @ts-expect-error Node's globals are not here
process.cwd()
// @ts-expect-error no route has this path
void client.get('/nowhere')
// @ts-expect-error no such role
void client.get('/v1/users/:id(int)', { params: { id: 1 }, query: { role: 'guest' } })
// @ts-expect-error a cat has lives
void client.post('/pets', { body: { pets: [{ kind: 'cat' }] } })
