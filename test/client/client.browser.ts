import { once } from 'node:events'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { expect } from 'chai'
import express from 'express'
import type { Browser, Page } from 'playwright-core'
import { string } from 'yup'
import { file, Form, reply, route, router } from 'yupera'
import type { Client } from 'yupera/client'
import { api as example } from '../../examples/app.js'
import { launchBrowser } from '../support/browser.js'
import { bundle } from './bundle.js'

const api = router(
  example,
  route
    .post('/test/upload')
    .use(Form({ note: string(), image: file().required() }))
    .handler(async ({ body }) => [body.note, body.image.name, await body.image.text()]),
  route
    .get('/test/image')
    .handler(() => reply.file(new Uint8Array([0, 255]), { type: 'image/png' })),
  route.get('/test/ticks').handler(() => reply.events(ReadableStream.from([1, 2]))),
)

/** The page's own. */
declare const client: Client<typeof api>

describe('the client in Chromium', () => {
  let server: Server, browser: Browser, page: Page

  before(async () => {
    const { code } = await bundle(`
      import { createClient } from 'yupera/client'
      globalThis.client = createClient({ baseUrl: '/api' })`)
    const app = express()
      .use('/api', api)
      .get('/client.js', (_, res) => void res.type('js').send(code))
      .get('/', (_, res) => void res.send('<script type="module" src="client.js"></script>'))
    await once((server = app.listen(0, '127.0.0.1')), 'listening')
    browser = await launchBrowser()
    page = await browser.newPage()
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)
  })

  after(async () => {
    await browser?.close()
    server?.close()
  })

  it('calls the example', async () => {
    const results = await page.evaluate(async () => {
      const headers = { authorization: 'Bearer ada-token' }
      const replies = [
        await client.get('/divide', { query: { dividend: 3, divisor: 4 } }),
        await client.post('/users', { headers, body: { name: 'é' } }),
        await client.get('/users/:id', { params: { id: 99 } }),
        await client.get('/me'),
      ]
      return replies.map(({ status, body }) => ({ status, body }))
    })
    expect(results.map(({ status }) => status)).to.eql([200, 201, 404, 401])
    expect(results[0]!.body).to.equal(0.75)
    expect(results[1]!.body).to.include({ name: 'é', role: 'member' })
    expect(results[2]!.body).to.include({ detail: 'No such user' })
  })

  it('uploads a form', async () => {
    const echoed = await page.evaluate(async () => {
      const form = { note: 'a\nb', image: new File(['content'], '"é".png') }
      return (await client.post('/test/upload', { form })).body
    })
    expect(echoed).to.eql(['a\nb', '"é".png', 'content'])
  })

  it('downloads a file', async () => {
    const bytes = await page.evaluate(async () => {
      const res = await client.get('/test/image')
      return res.status === 200 && [...new Uint8Array(await res.body.arrayBuffer())]
    })
    expect(bytes).to.eql([0, 255])
  })

  it('iterates events', async () => {
    const ticks = await page.evaluate(async () => {
      const [res, seen] = [await client.get('/test/ticks'), [] as number[]]
      if (res.status === 200) for await (const tick of res.body) seen.push(tick)
      return seen
    })
    expect(ticks).to.eql([1, 2])
  })
})
