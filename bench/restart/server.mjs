// The server that bench/restart.mjs restarts. It prints each order that it takes.
import { writeSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { number } from 'yup'
import { Body, reply, route, router } from '../../dist/index.js'
import { serve } from '../../dist/server/index.js'

const createOrder = route
  .post('/orders')
  .use(Body({ id: number().integer().required() }))
  .handler(async ({ body }) => {
    writeSync(1, `${body.id}\n`)
    // A slow order now and then, so that every shutdown finds some still running.
    await sleep(body.id % 100 === 0 ? 500 : body.id % 20)
    return reply.created(body)
  })

await serve(router(createOrder), {
  logger: false,
  health: true,
  trustProxy: 'loopback',
  shutdown: process.argv[2] === 'graceful' && { delay: 2000 },
})
