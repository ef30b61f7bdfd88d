// Serves one schema through each body step, and tells its parent how much CPU time it has used.
import express from 'express'
import { once } from 'node:events'
import { json } from 'node:stream/consumers'
import { Body, BodyStream, Form, RawBody, route, router } from '../../dist/index.js'
import { SCHEMAS } from './schemas.mjs'

const schema = await SCHEMAS[process.argv[2]]()
const post = (path, step, handler = () => undefined) => route.post(path).use(step).handler(handler)
const api = router(
  post('/json', Body(schema)),
  post('/urlencoded', Form(schema)),
  post('/multipart', Form(schema)),
  post('/raw', RawBody()),
  post('/stream', BodyStream(), async ({ stream }) => void (await once(stream.resume(), 'end'))),
)
const server = express()
  .post('/drain', (req, res) => req.resume().on('end', () => res.end()))
  .post('/parse', async (req, res) =>
    res.end(
      await json(req).then(
        () => '',
        () => '',
      ),
    ),
  )
  .use(api)
  .listen(0, '127.0.0.1')
await once(server, 'listening')

process.on('message', () => {
  const { user, system } = process.cpuUsage()
  process.send((user + system) / 1000)
})
process.once('disconnect', () => process.exit()).send(server.address().port)
