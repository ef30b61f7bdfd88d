import fastify from 'fastify'
import { pool, rowOf, rows, tokenIn, totalOf, userOf } from '../data.mjs'

const object = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
})

const userSchemas = () => ({
  params: object({ id: { type: 'integer' } }),
  querystring: object({ view: { type: 'string', enum: ['full', 'short'], default: 'full' } }, []),
  User: object({
    id: { type: 'integer' },
    name: { type: 'string' },
    email: { type: 'string' },
    role: { type: 'string', enum: ['admin', 'member'] },
    active: { type: 'boolean' },
    score: { type: 'number' },
  }),
})

const Item = object({
  sku: { type: 'string', minLength: 1, maxLength: 32 },
  qty: { type: 'integer', minimum: 1, maximum: 1000 },
  price: { type: 'number', minimum: 0 },
})
const Order = object(
  {
    email: { type: 'string', format: 'email' },
    note: { type: 'string', maxLength: 200 },
    items: { type: 'array', minItems: 1, items: Item },
  },
  ['email', 'items'],
)
const Total = object({ total: { type: 'number' } })

const moment = { type: 'string', format: 'date-time' }
const Author = object({ id: { type: 'integer' }, name: { type: 'string' } })
const paging = object({ limit: { type: 'integer', minimum: 1, maximum: 50, default: 10 } }, [])
const Article = object({
  id: { type: 'integer' },
  title: { type: 'string' },
  summary: { type: 'string' },
  tags: { type: 'array', items: { type: 'string' } },
  author: Author,
  createdAt: moment,
  editedAt: { ...moment, nullable: true },
})
const Draft = object({ text: { type: 'string', minLength: 1, maxLength: 2000 }, publishAt: moment })
const Comment = object({
  id: { type: 'integer' },
  articleId: { type: 'integer' },
  text: { type: 'string' },
  author: Author,
  publishAt: moment,
})

const signedInWithDb = {
  async onRequest(req, reply) {
    req.user = await userOf(tokenIn(req.headers.authorization))
    if (!req.user) return reply.code(401).send()
  },
  async preHandler(req) {
    req.db = await pool.connect()
  },
  onResponse(req, _reply, done) {
    req.db?.release()
    done()
  },
}

const declare = (reply, input, status = 200) => ({
  schema: { ...input, response: { [status]: reply } },
})

export async function listen({ moreRoutes = 0 }) {
  const app = fastify().decorateRequest('user', null).decorateRequest('db', null)
  const getUser = (path, { User, ...input }) =>
    app.get(path, declare(User, input), (req) => rowOf(req.params.id))
  for (let n = 0; n < moreRoutes; n++) getUser(`/kind${n}/:id`, userSchemas())

  const schemas = userSchemas()
  getUser('/users/:id', schemas)
    .get('/users', declare({ type: 'array', items: schemas.User }), () => rows)
    .post('/orders', declare(Total, { body: Order }), (req) => totalOf(req.body))
    .get(
      '/articles',
      { ...signedInWithDb, ...declare({ type: 'array', items: Article }, { querystring: paging }) },
      (req) => req.db.articles(req.query.limit),
    )
    .post(
      '/articles/:id/comments',
      { ...signedInWithDb, ...declare(Comment, { params: schemas.params, body: Draft }, 201) },
      async (req, reply) => {
        const comment = await req.db.addComment(req.params.id, req.user, req.body)
        reply.code(201)
        return comment
      },
    )
  await app.listen({ port: 0, host: '127.0.0.1' })
  return app.server
}
