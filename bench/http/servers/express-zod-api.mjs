import express from 'express'
import { attachRouting, createConfig, defaultEndpointsFactory as factory } from 'express-zod-api'
import { z } from 'zod-newest'
import { rowOf, rows, totalOf } from '../data.mjs'
import { Order, Total, userSchemas } from '../schemas/zod.mjs'

const { params, query, User } = userSchemas()

export function listen() {
  const app = express().use('/orders', express.json())
  const config = { app, cors: false, startupLogo: false, logger: { level: 'silent' } }
  attachRouting(createConfig({ ...config, accessLogger: null }), {
    'users/:id': factory.build({
      input: params.extend(query.shape),
      output: User,
      handler: async ({ input }) => rowOf(input.id),
    }),
    // Its replies must be objects.
    users: factory.build({
      output: z.object({ items: z.array(User) }),
      handler: async () => ({ items: rows }),
    }),
    orders: factory.build({
      method: 'post',
      input: Order,
      output: Total,
      handler: async ({ input }) => totalOf(input),
    }),
  })
  return app.listen(0, '127.0.0.1')
}
