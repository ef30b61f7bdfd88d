import express from 'express'
import t from 'io-ts'
import { Parser, Response, route, router } from 'typera-express'
import { rowOf, rows, totalOf, visible } from '../data.mjs'

const query = t.partial({ view: t.keyof({ full: null, short: null }) })
const Item = t.type({
  sku: t.refinement(t.string, ({ length }) => length >= 1 && length <= 32),
  qty: t.refinement(t.Int, (qty) => qty >= 1 && qty <= 1000),
  price: t.refinement(t.number, (price) => price >= 0),
})
const Order = t.type({
  email: t.refinement(t.string, (email) => /^[^@\s]+@[^@\s]+$/.test(email)),
  note: t.union([t.undefined, t.refinement(t.string, ({ length }) => length <= 200)]),
  items: t.refinement(t.array(Item), ({ length }) => length >= 1),
})

// typera does not check replies, so the handlers pick the fields.
export function listen() {
  const api = router(
    route
      .get('/users/:id(int)')
      .use(Parser.query(query))
      .handler(({ routeParams }) => Response.ok(visible(rowOf(routeParams.id)))),
    route.get('/users').handler(() => Response.ok(rows.map(visible))),
    route
      .post('/orders')
      .use(Parser.body(Order))
      .handler(({ body }) => Response.ok(totalOf(body))),
  )
  return express().use('/orders', express.json()).use(api.handler()).listen(0, '127.0.0.1')
}
