import { once } from 'node:events'
import { createServer, type RequestListener, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { expect } from 'chai'
import express from 'express'
import helmet from 'helmet'
import Koa from 'koa'
import type { Browser, Page } from 'playwright-core'
import { array, number, object, string } from 'yup'
import { file, Form, Query, route, router } from 'yupera'
import * as koa from 'yupera/koa'
import { docs } from 'yupera/openapi'
import { api } from '../../examples/app.js'
import * as petstore from './fixtures/petstore.js'
import { launchBrowser } from '../support/browser.js'

const info = { title: 'Example', version: '1.0.0' }

describe('the docs page in Chromium', () => {
  let browser: Browser
  let server: Server
  let page: Page
  let faults: string[]
  before(async () => {
    browser = await launchBrowser()
  })
  after(() => browser.close())
  afterEach(async () => {
    await page.close()
    server.close().closeAllConnections()
  })

  /** Opens a page that can reach only the app. Any other request, or any error, is a fault. */
  async function open(app: RequestListener, path: string) {
    server = createServer(app).listen(0, '127.0.0.1')
    await once(server, 'listening')
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
    faults = []
    page = await browser.newPage()
    page.on('pageerror', (error) => faults.push(error.message))
    page.on('console', (line) => line.type() === 'error' && faults.push(line.text()))
    await page.route(
      (url) => url.origin !== origin,
      (outside) => {
        faults.push(outside.request().url())
        return outside.abort()
      },
    )
    await page.goto(origin + path)
    return origin
  }

  /** With `SCREENSHOTS=folder`, saves what the page shows. */
  async function photograph(name: string) {
    const folder = process.env.SCREENSHOTS
    if (folder) await page.screenshot({ path: join(folder, `${name}.png`) })
  }

  const withPetstore = (options = {}) =>
    express()
      .use(helmet())
      .use('/api', router(petstore.api, docs(petstore.api, { ...petstore.info, ...options })))

  /** Uses "Try it out" on the first operation of a path, and gives what the page then shows. */
  async function tryOut(path: string, fill = async () => {}) {
    await page.locator(`.opblock-summary-path[data-path="${path}"]`).first().click()
    await page.getByRole('button', { name: 'Try it out' }).click()
    await fill()
    await page.getByRole('button', { name: 'Execute' }).click()
    const row = page.locator('.live-responses-table .response')
    return {
      status: await row.locator('.response-col_status').innerText(),
      body: JSON.parse(await row.locator('.highlight-code code').innerText()),
    }
  }

  it('calls the example with a bearer token, under a mount path and behind helmet', async () => {
    await open(
      express()
        .use(helmet())
        .use('/api', router(api, docs(api, info))),
      '/api/docs',
    )
    await page.getByRole('button', { name: 'Authorize', exact: true }).click()
    const dialog = page.locator('.modal-ux')
    await dialog.locator('#auth-bearer-value').fill('ada-token')
    await dialog.locator('#auth-bearer-value').press('Enter')
    await dialog.locator('.close-modal').click()

    const shown = await tryOut('/me')
    expect(shown).to.deep.equal({ status: '200', body: { id: 1, name: 'admin', role: 'admin' } })
    expect(faults).to.deep.equal([])
  })

  for (const openapi of ['3.0', '3.1', '3.2']) {
    it(`shows the server's address, each problem's status and no field for a key: ${openapi}`, async () => {
      const origin = await open(withPetstore({ openapi }), '/api/docs#/pet/getPetById')
      expect(await page.locator('.servers option').innerText()).to.equal(
        `${origin}/api - This server`,
      )
      const operation = page.locator('#operations-pet-getPetById')
      const example = await operation.locator('tr[data-code="404"] .example').innerText()
      expect(JSON.parse(example)).to.include({ status: 404, title: 'Not Found' })
      expect(await operation.locator('tr[data-param-name]').count()).to.equal(1)
      await page.setViewportSize({ width: 1280, height: 2400 })
      await photograph(`swagger-${openapi}`)
      expect(faults).to.deep.equal([])
    })
  }

  it('is Scalar on request, which calls the API under a mount path and behind helmet', async () => {
    const origin = await open(withPetstore({ ui: 'scalar' }), '/api/docs')
    await page.getByRole('heading', { name: 'Petstore' }).waitFor()
    await page.getByText(`${origin}/api`).first().waitFor()
    await photograph('scalar')
    await page.goto(`${origin}/api/docs#tag/user/GET/user/logout`)
    await page.reload()
    await page.getByRole('button', { name: /Test Request.*get \/user\/logout/i }).click()
    const answered = page.waitForResponse(`${origin}/api/user/logout`)
    await page.getByRole('button', { name: /^Send/ }).first().click()
    expect((await answered).status()).to.equal(204)
    await photograph('scalar-request')
    expect(faults).to.deep.equal([])
  })

  it('runs nothing in a title or a description under Scalar', async () => {
    const text = '</script><script>window.ran = 1</script><img src=data: onerror="window.ran = 1">'
    const about = { ...info, title: text, description: `**Starts** ${text}`, ui: 'scalar' } as const
    await open(express().use(router(docs(router(), about))), '/docs')
    await page.locator('strong', { hasText: 'Starts' }).waitFor()
    expect(await page.locator('h1').first().innerText()).to.equal(text)
    expect(await page.evaluate('window.ran')).to.equal(undefined)
  })

  it('sends a query as the server reads it, on Koa and under another prefix', async () => {
    const query = {
      tags: array(string()).meta({ example: ['a,b', 'c'] }),
      filter: object({ age: number() }).meta({ example: { age: 3 } }),
      sort: array(object({ by: string() })).meta({ example: [{ by: 'age' }] }),
      page: object({ sizes: array(number()).meta({ example: [1, 2] }) }),
    }
    const echo = koa.router(
      koa.route
        .get('/echo')
        .use(Query(query))
        .handler(({ query }) => query),
    )
    const whole = koa.router(echo.prefix('/v1'), koa.router(docs(echo, info)).prefix('/meta'))
    await open(new Koa().use(whole).callback(), '/meta/docs/')
    const body = {
      tags: ['a,b', 'c'],
      filter: { age: 3 },
      sort: [{ by: 'age' }],
      page: { sizes: [1, 2] },
    }
    expect(await tryOut('/echo')).to.deep.equal({ status: '200', body })
    expect(faults).to.deep.equal([])
  })

  it('uploads a form as the server reads it', async () => {
    const form = {
      note: file().maxSize(100).types(['text/plain', 'text/csv']).required(),
      tags: array(string()).meta({ example: ['a', 'b'] }),
      size: object({ w: number() }).meta({ example: { w: 1 } }),
    }
    const upload = router(
      route
        .post('/notes')
        .use(Form(form))
        .handler(async ({ body }) => ({ ...body, note: await body.note.text() })),
    )
    await open(express().use(upload.add(docs(upload, info))), '/docs')
    const note = { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('hello') }
    const shown = await tryOut('/notes', () => page.locator('input[type=file]').setInputFiles(note))
    const body = { note: 'hello', tags: ['a', 'b'], size: { w: 1 } }
    expect(shown).to.deep.equal({ status: '200', body })
    expect(faults).to.deep.equal([])
  })

  it('shows a script in a title or a description as text, and runs nothing', async () => {
    const text =
      '</title></script><script>window.ran = 1</script><img src=data: onerror="window.ran = 1">'
    const one = router(
      route
        .get('/')
        .doc({ summary: text })
        .handler(() => 1),
    )
    const about = { ...info, title: text, description: `${text}\n\n**Ends** with \`</script>\`.` }
    await open(express().use(router(one, docs(one, about))), '/docs')
    expect(await page.locator('.opblock-summary-description').innerText()).to.equal(text)
    expect(await page.locator('.info .title').innerText()).to.include(text)
    const description = await page.locator('.info .info__description').innerText()
    expect(description).to.include('</script><script>window.ran = 1</script>')
    expect(description).to.include('Ends with </script>.')
    expect(await page.locator('.info .info__description strong').innerText()).to.equal('Ends')
    expect(await page.title()).to.equal(text)
    expect(await page.evaluate('[window.ran, document.scripts.length]')).to.deep.equal([
      undefined,
      2,
    ])
  })
})
