import { once } from 'node:events'
import { createServer, type RequestListener, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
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
  }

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
    if (process.env.SCREENSHOT)
      await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true })
    expect(shown).to.deep.equal({ status: '200', body: { id: 1, name: 'admin', role: 'admin' } })
    expect(faults).to.deep.equal([])
  })

  it('sends a query as the server reads it, on Koa and under another prefix', async () => {
    const query = {
      tags: array(string()).meta({ example: ['a,b', 'c'] }),
      filter: object({ age: number() }).meta({ example: { age: 3 } }),
    }
    const echo = koa.router(
      koa.route
        .get('/echo')
        .use(Query(query))
        .handler(({ query }) => query),
    )
    const whole = koa.router(echo.prefix('/v1'), koa.router(docs(echo, info)).prefix('/meta'))
    await open(new Koa().use(whole).callback(), '/meta/docs/')
    const body = { tags: ['a,b', 'c'], filter: { age: 3 } }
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
