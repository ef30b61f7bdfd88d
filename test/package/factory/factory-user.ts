// Sees the factories only through the declarations that were emitted for them.
import { date, object, string, type InferType } from 'yup'
import { reply, router, step } from 'yupera'
import { createClient } from 'yupera/client'
import { z } from 'zod'
import * as make from './out/factories.js'

type Same<One, Other> = 0 extends 1 & One ? false : [One, Other] extends [Other, One] ? true : false
declare function typeOf<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected>): void }

const Note = object({ text: string().required(), at: date().required() })
const Tag = z.object({ name: z.string() })
declare const note: InferType<typeof Note>
declare const notes: make.Store<typeof note>
declare const tags: make.Store<z.infer<typeof Tag>>

export const api = router(
  make.crud('/notes', Note, notes),
  make.zodCrud('/tags', Tag, tags),
  make.ofAnyLibrary('/any/:key', Tag, async (tag) => tag),
  make.single(Note, () => note),
  make.paged(Note, notes),
  make.inferred(() => note),
  make.guarded(step.run(() => ({ user: 'Ada' }))),
  make.unfinished('/open', Note).handler(({ query }) => query),
  make
    .based('/orgs/:org')
    .get('/')
    .use(make.loader(async () => note))
    .use(make.adding({ extra: 1 }))
    .returns(Note)
    .handler(({ params, item, extra }) => (params.org.length > extra ? item : reply.notFound())),
)
const client = createClient<typeof api>()
type SentNote = { text: string; at: string }

const list = await client.get('/notes', { query: { page: 2 } })
if (list.status === 200) typeOf(list.body).is<SentNote[]>(true)
const found = await client.get('/notes/:id(int)', { params: { id: 1 } })
if (found.status === 200) typeOf(found.body).is<SentNote>(true)
if (found.status === 404) typeOf(found.body.title).is<string>(true)
const created = await client.post('/notes', { body: note })
if (created.status === 201) typeOf(created.body).is<SentNote>(true)
await client.put('/notes/:id', { params: { id: 1 }, body: note })
await client.delete('/notes/:id(int)', { params: { id: 1 } })
// @ts-expect-error the id is a number
await client.put('/notes/:id', { params: { id: 'one' }, body: note })
// @ts-expect-error a field is missing
await client.post('/notes', { body: { text: 'a' } })
// @ts-expect-error no route has this path
await client.get('/nowhere')

const page = await client.get('/tags')
if (page.status === 200) typeOf(page.body).is<{ items: { name: string }[] }>(true)
// @ts-expect-error the name is a string
await client.post('/tags', { body: { name: 1 } })
const saved = await client.put('/any/:key', { params: { key: 'a' }, body: { name: 'a' } })
if (saved.status === 200) typeOf(saved.body).is<{ name: string }>(true)

const single = await client.get('/single')
if (single.status === 200) typeOf(single.body).is<SentNote>(true)
const paged = await client.get('/paged')
if (paged.status === 200) typeOf(paged.body).is<{ items: SentNote[]; page: number }>(true)
const inferred = await client.get('/inferred')
if (inferred.status === 200) typeOf(inferred.body).is<SentNote>(true)
const guarded = await client.get('/guarded')
if (guarded.status === 200) typeOf(guarded.body.user).is<string>(true)
