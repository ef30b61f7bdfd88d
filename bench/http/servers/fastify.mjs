import fastify from 'fastify'
import { rowOf, rows, totalOf } from '../data.mjs'

const object = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
})

const params = object({ id: { type: 'integer' } })
const querystring = object(
  { view: { type: 'string', enum: ['full', 'short'], default: 'full' } },
  [],
)
const User = object({
  id: { type: 'integer' },
  name: { type: 'string' },
  email: { type: 'string' },
  role: { type: 'string', enum: ['admin', 'member'] },
  active: { type: 'boolean' },
  score: { type: 'number' },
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

export async function listen() {
  const declare = (reply, input) => ({ schema: { ...input, response: { 200: reply } } })
  const app = fastify()
    .get('/users/:id', declare(User, { params, querystring }), (req) => rowOf(req.params.id))
    .get('/users', declare({ type: 'array', items: User }), () => rows)
    .post('/orders', declare(Total, { body: Order }), (req) => totalOf(req.body))
  await app.listen({ port: 0, host: '127.0.0.1' })
  return app.server
}
