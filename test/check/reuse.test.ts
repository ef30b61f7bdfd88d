import { randomUUID } from 'node:crypto'
import { expect } from 'chai'
import { array, number, object, string } from 'yup'
import { Bearer, Body, Cookies, Params, Query, reply, route, router, step } from 'yupera'
import { onlyFailure, passing } from './run.js'

const id = string().required()

/** Rows under keys that nothing could guess. */
function table() {
  const rows = new Map()
  const add = (fields = {}) => {
    const row = { ...fields, id: randomUUID() }
    rows.set(row.id, row)
    return row
  }
  return Object.assign(rows, { add })
}

const reachesAll = async (api, options?) => {
  const report = await passing(api, options)
  expect(report.untested, String(report)).to.deep.equal([])
}

describe('checkApi reaches real data', () => {
  it('by the ids of replies, in nested paths, whatever the order of the routes', async () => {
    const [boxes, stories] = [table(), table()]
    const story = ({ params }) =>
      stories.get(params.id)?.box === params.boxId ? 1 : reply.notFound()
    await reachesAll(
      router(
        route.on(['get', 'patch'], '/boxes/:boxId/stories/:id').handler(story),
        route
          .post('/boxes/:id/stories')
          .handler(({ params }) =>
            boxes.has(params.id)
              ? { story: { id: stories.add({ box: params.id }).id } }
              : reply.notFound(),
          ),
        route.get('/boxes/:box').handler(({ params }) => boxes.get(params.box) ?? reply.notFound()),
        route.post('/boxes').handler(() => ({ data: boxes.add() })),
      ),
    )
  })

  it('by ids in a body, each of its own kind and no two alike', async () => {
    const [accounts, addresses] = [table(), table()]
    const transfer = route
      .post('/transfers')
      .use(
        Body({
          fromAccountId: id,
          to_account_id: id,
          stops: array(object({ addressId: id }))
            .min(2)
            .required(),
        }),
      )
      .handler(({ body: { fromAccountId: from, to_account_id: to, stops } }) => {
        const ids = stops.map(({ addressId }) => addressId)
        const exist =
          accounts.has(from) && accounts.has(to) && ids.every((one) => addresses.has(one))
        return exist && from !== to && ids[0] !== ids[1] ? 1 : reply.unprocessableContent()
      })
    await reachesAll(
      router(
        transfer,
        route.post('/accounts').handler(() => accounts.add()),
        route.post('/addresses').handler(() => addresses.add()),
      ),
    )
  })

  it('by a Location header, and by the path of a PUT', async () => {
    const [jobs, keys] = [table(), new Set()]
    await reachesAll(
      router(
        route
          .post('/jobs')
          .handler(() =>
            reply.accepted(undefined, { headers: { location: `/jobs/${jobs.add().id}` } }),
          ),
        route.get('/jobs/:id').handler(({ params }) => jobs.get(params.id) ?? reply.notFound()),
        route.put('/keys/:key').handler(({ params }) => void keys.add(params.key)),
        route
          .post('/keys/:key/touch')
          .handler(({ params }) => (keys.has(params.key) ? 1 : reply.notFound())),
      ),
    )
  })

  it('by signing up, and then logging in or using the token', async () => {
    const users = table()
    const login = Body({ email: string().email().required(), password: string().min(8).required() })
    await reachesAll(
      router(
        route
          .get('/me')
          .use(Bearer())
          .handler(({ token }) => (users.has(token) ? 1 : reply.unauthorized())),
        route
          .post('/login')
          .use(login)
          .handler(({ body }) =>
            [...users.values()].some(
              ({ email, password }) => email === body.email && password === body.password,
            )
              ? 1
              : reply.unauthorized(),
          ),
        route
          .post('/users')
          .use(login)
          .handler(({ body }) => ({ accessToken: users.add(body).id })),
      ),
    )
  })

  it('by the values and credentials that are given', async () => {
    const guard = step
      .use(Cookies({ sid: id }))
      .use(Query({ key: id }))
      .run(({ cookies, query }) =>
        cookies.sid === 'cookie' && query.key === 'query' ? undefined : reply.unauthorized(),
      )
    const api = router(
      route
        .post('/notes/:id(int)')
        .use(guard)
        .use(Body({ coupon: id }))
        .handler(({ params, body }) =>
          params.id === 90_210 && body.coupon === 'SPRING' ? 1 : reply.notFound(),
        ),
    )
    const credentials = { cookies: async () => ({ sid: 'cookie' }), query: { key: 'query' } }
    await reachesAll(api, { ...credentials, values: { noteId: [5, 90_210], coupon: 'SPRING' } })
  })

  it('and reads back each thing that it writes, before the next write hides it', async () => {
    let note = { id: randomUUID(), due: 1 }
    const { route: name, curl } = await onlyFailure(
      router(
        route
          .put('/notes/:id')
          .use(Body({ due: number().nullable().defined() }))
          .handler(({ params, body }) => (note = { ...params, ...body })),
        route
          .get('/notes/:id')
          .use(Params({ id }))
          .handler(() => note.due.toFixed()),
      ),
      { runs: 0 },
    )
    expect(name).to.equal('GET /notes/:id')
    expect(curl).to.match(/^curl -X PUT .*'{"due":null}'\ncurl '\S+'$/)
  })

  it('and deletes a thing that others refer to', async () => {
    const [teams, members] = [table(), table()]
    const { route: name } = await onlyFailure(
      router(
        route.post('/teams').handler(() => teams.add()),
        route
          .post('/members')
          .use(Body({ teamId: id }))
          .handler(({ body }) => members.add(body)),
        route.delete('/members/:id').handler(({ params }) => void members.delete(params.id)),
        route.delete('/teams/:id').handler(({ params }) => {
          const isUsed = [...members.values()].some(({ teamId }) => teamId === params.id)
          if (teams.has(params.id) && isUsed) throw new Error('A foreign key refers to it')
        }),
      ),
    )
    expect(name).to.equal('DELETE /teams/:id')
  })
})

describe('the report of checkApi', () => {
  const api = router(
    route
      .get('/open')
      .doc({ hidden: true })
      .handler(() => 1),
    route
      .get('/closed')
      .use(Bearer())
      .handler(() => reply.unauthorized()),
    route
      .post('/never')
      .use(Body({ size: number().min(2).max(1).required() }))
      .handler(() => 1),
  )

  it('shows each route, hidden ones too, and those that were never reached', async () => {
    const report = await passing(api, { seed: 3 })
    const [open, closed] = report.routes
    expect(open).to.deep.equal({
      route: 'GET /open',
      requests: open.requests,
      succeeded: open.requests,
      statuses: { 200: open.requests },
    })
    expect(closed).to.deep.include({
      succeeded: 0,
      statuses: { 401: closed.requests },
      note: 'give credentials',
    })
    expect(report.untested).to.deep.equal(['GET /closed', 'POST /never'])
    expect(String(report))
      .to.match(/^GET \/closed +(\d+) +0 +401 x\1; give credentials$/m)
      .and.match(/^POST \/never +0 +0 +no valid request could be made/m)
      .and.match(/1 of 3 routes gave a 2xx\. Seed: 3$/)
  })

  it('has only the chosen routes', async () => {
    const called = new Set()
    const onProgress = ({ route }) => called.add(route)
    const { routes } = await passing(api, { routes: (name) => name.startsWith('GET'), onProgress })
    expect(routes.map(({ route }) => route)).to.deep.equal(['GET /open', 'GET /closed'])
    expect([...called]).to.deep.equal(['GET /open', 'GET /closed'])
  })
})
