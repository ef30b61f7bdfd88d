import { setTimeout as sleep } from 'node:timers/promises'
import { date, number, object } from 'yup'
import { events, Headers, Query, reply, route, router } from 'yupera'

const Tick = object({
  count: number().integer().required(),
  at: date().required(),
}).meta({ id: 'Tick' })

const ticks = route
  .get('/ticks')
  .doc({ summary: 'Count aloud, as server-sent events', tags: ['streams'] })
  .use(Query({ every: number().integer().min(10).max(60_000).default(1000) }))
  // An EventSource that reconnects says which event it saw last.
  .use(
    Headers({
      'Last-Event-ID': number()
        .integer()
        .min(0)
        .max(2 ** 32)
        .default(0),
    }),
  )
  .returns(events(Tick))
  .handler(async function* ({ query, headers, signal }) {
    for (let count = headers['Last-Event-ID'] + 1; ; count++) {
      yield reply.event({ count, at: new Date() }, { name: 'tick', id: count })
      // The signal ends the wait, and so the generator, when the client leaves.
      await sleep(query.every, undefined, { signal })
    }
  })

export const api = router(ticks)
