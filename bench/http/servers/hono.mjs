import { serve } from '@hono/node-server'
import { Hono } from 'hono'
import { pool, rowOf, rows, tokenIn, totalOf, userOf } from '../data.mjs'

// By default these validators answer with the library's whole error, which in Valibot repeats the
// input many times. A short list is what the other servers send.
const libraries = {
  async zod() {
    const { zValidator } = await import('@hono/zod-validator')
    const refuse = ({ error }, c) =>
      error && c.json({ errors: error.issues.map(({ path, message }) => ({ path, message })) }, 400)
    return {
      valid: (source, schema) => zValidator(source, schema, refuse),
      parse: (schema, value) => schema.parse(value),
    }
  },
  async valibot() {
    const { vValidator } = await import('@hono/valibot-validator')
    const { getDotPath, parse } = await import('valibot')
    const describe = (issue) => ({ path: getDotPath(issue), message: issue.message })
    const refuse = ({ issues }, c) => issues && c.json({ errors: issues.map(describe) }, 400)
    return { valid: (source, schema) => vValidator(source, schema, refuse), parse }
  },
}

async function signedIn(c, next) {
  const user = await userOf(tokenIn(c.req.header('authorization')))
  if (!user) return c.body(null, 401)
  c.set('user', user)
  await next()
}

async function withDb(c, next) {
  const db = await pool.connect()
  c.set('db', db)
  try {
    await next()
  } finally {
    db.release()
  }
}

export async function listen({ library, moreRoutes = 0 }) {
  const { valid, parse } = await libraries[library]()
  const { userSchemas, listOf, Order, Total, paging, Article, Draft, Comment } = await import(
    `../schemas/${library}.mjs`
  )
  const app = new Hono()
  const getUser = (path, { params, query, User }) =>
    app.get(path, valid('param', params), valid('query', query), (c) =>
      c.json(parse(User, rowOf(c.req.valid('param').id))),
    )
  for (let n = 0; n < moreRoutes; n++) getUser(`/kind${n}/:id`, userSchemas())

  const schemas = userSchemas()
  const [Users, Articles] = [listOf(schemas.User), listOf(Article)]
  getUser('/users/:id', schemas)
    .get('/users', (c) => c.json(parse(Users, rows)))
    .post('/orders', valid('json', Order), (c) =>
      c.json(parse(Total, totalOf(c.req.valid('json')))),
    )
    .get('/articles', signedIn, valid('query', paging), withDb, async (c) =>
      c.json(parse(Articles, await c.get('db').articles(c.req.valid('query').limit))),
    )
    .post(
      '/articles/:id/comments',
      signedIn,
      valid('param', schemas.params),
      valid('json', Draft),
      withDb,
      async (c) => {
        const { id } = c.req.valid('param')
        const comment = await c.get('db').addComment(id, c.get('user'), c.req.valid('json'))
        return c.json(parse(Comment, comment), 201)
      },
    )
  return serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' })
}
