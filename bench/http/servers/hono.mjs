import { serve } from '@hono/node-server'
import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import { rowOf, rows, totalOf } from '../data.mjs'
import { Order, params, query, Total, User, Users } from '../zod-schemas.mjs'

export function listen() {
  const app = new Hono()
    .get('/users/:id', zValidator('param', params), zValidator('query', query), (c) =>
      c.json(User.parse(rowOf(c.req.valid('param').id))),
    )
    .get('/users', (c) => c.json(Users.parse(rows)))
    .post('/orders', zValidator('json', Order), (c) =>
      c.json(Total.parse(totalOf(c.req.valid('json')))),
    )
  return serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' })
}
