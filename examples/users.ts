import { array, number, object, string } from 'yup'
import { Bearer, Body, Params, Query, reply, route, router, services, step } from 'yupera'

export interface Row {
  id: number
  name: string
  role: 'admin' | 'member'
  token?: string
}

/** Stands in for a database pool: a connection that is not released is a leak. */
export const pool = {
  open: 0,
  rows: [{ id: 1, name: 'admin', role: 'admin', token: 'ada-token' }] as Row[],
  connect() {
    this.open++
    return { rows: this.rows, release: () => void this.open-- }
  },
}

const base = services({
  db: ({ defer }) => {
    const connection = pool.connect()
    defer(() => connection.release())
    return connection
  },
})

export const service = base.extend({
  user: step
    .use(Bearer())
    .use(base('db'))
    .returns(401)
    .provide(({ token, db }) => db.rows.find((row) => row.token === token) ?? reply.unauthorized()),
})

const adminOnly = step
  .needs<{ user: Row }>()
  .returns(403)
  .run(({ user }) => (user.role === 'admin' ? undefined : reply.forbidden('Only for admins')))

const role = string().oneOf(['admin', 'member'] as const)

// A row also holds a token. It is not declared here, so no reply can hold it.
const User = object({
  id: number().integer().required(),
  name: string().required(),
  role: role.required(),
}).meta({ id: 'User' })

const users = route.doc({ tags: ['users'] })

const me = users
  .get('/me')
  .doc({ summary: 'The user who holds the token' })
  .use(service('user'))
  .returns(User)
  .handler(({ user }) => user)

const listUsers = users
  .get('/users')
  .doc({ summary: 'List users' })
  .use(Query({ limit: number().integer().min(1).max(100).default(20) }))
  .use(service('db'))
  .returns(array(User).required())
  .handler(({ query, db }) => db.rows.slice(0, query.limit))

const getUser = users
  .get('/users/:id')
  .doc({ summary: 'Get a user' })
  .use(Params({ id: number().integer().required() }))
  .use(service('db'))
  .returns(User)
  .returns(404)
  .handler(
    ({ params, db }) =>
      db.rows.find(({ id }) => id === params.id) ?? reply.notFound('No such user'),
  )

const createUser = users
  .post('/users')
  .doc({ summary: 'Add a user' })
  .use(service('user'))
  .use(adminOnly)
  .use(Body({ name: string().trim().max(50).required(), role: role.default('member') }))
  .use(service('db'))
  .returns(201, User, { headers: { location: string().required() } })
  .handler(({ body, db }) => {
    const row = { id: db.rows.length + 1, ...body }
    db.rows.push(row)
    return reply.created(row, { headers: { location: `/users/${row.id}` } })
  })

export const api = router(me, listUsers, getUser, createUser)
