import { expect } from 'chai'
import express from 'express'
import { number, string } from 'yup'
import { Body, Cookies, reply, route, router } from 'yupera'
import { start, stopAll } from '../server/harness.js'
import { launchBrowser } from '../support/browser.js'

describe('CORS in Chromium', () => {
  let browser, allowed, other, url
  let orders = 0

  async function openPage() {
    const site = await start(express().use((_req, res) => res.send('<title>Page</title>')))
    const page = await browser.newPage()
    await page.context().addCookies([{ name: 'session', value: 'ada', url: site.url }])
    await page.goto(site.url)
    return { page, origin: site.url }
  }

  /** What a script on the page can see of a reply. */
  const call = ({ page }, path, body) =>
    page.evaluate(
      async ([target, body]) => {
        const post = body && {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body,
        }
        try {
          const response = await fetch(target, { credentials: 'include', ...post })
          const headers = ['x-shown', 'x-hidden'].filter((name) => response.headers.has(name))
          return { status: response.status, headers, body: await response.json() }
        } catch (error) {
          return error.name
        }
      },
      [url + path, body && JSON.stringify(body)],
    )

  before(async () => {
    browser = await launchBrowser()
    allowed = await openPage()
    other = await openPage()
    const signedIn = route.use(Cookies({ session: string().required() }))
    const headers = { 'x-shown': '1', 'x-hidden': '1' }
    const api = router(
      signedIn.get('/me').handler(({ cookies }) => reply.ok(cookies.session, { headers })),
      signedIn
        .post('/orders')
        .use(Body({ qty: number().min(1).required() }, { limit: 100 }))
        .handler(({ body, cookies }) => (orders++, { ...body, by: cookies.session })),
    ).cors({ origin: [allowed.origin], credentials: true, exposedHeaders: ['X-Shown'] })
    ;({ url } = await start(api))
  })

  after(async () => {
    await browser?.close()
    await stopAll()
  })

  it('lets an allowed page read a 200 with its cookie, and the exposed headers', async () => {
    expect(await call(allowed, '/me')).to.eql({ status: 200, headers: ['x-shown'], body: 'ada' })
    expect((await call(allowed, '/orders', { qty: 2 })).body).to.deep.equal({ qty: 2, by: 'ada' })
  })

  it('lets it read a 400', async () => {
    const { status, body } = await call(allowed, '/orders', { qty: 0 })
    expect([status, body.errors.map(({ pointer }) => pointer)]).to.deep.equal([400, ['#/qty']])
  })

  it('lets it read a 404 and a 413', async () => {
    expect((await call(allowed, '/nope')).body).to.include({ status: 404 })
    const large = await call(allowed, '/orders', { note: 'x'.repeat(2 ** 21) })
    expect(large.body).to.include({ status: 413 })
  })

  it('lets a page of another origin read nothing, and post no JSON', async () => {
    const before = orders
    for (const request of [['/me'], ['/nope'], ['/orders', { qty: 0 }], ['/orders', { qty: 2 }]]) {
      expect(await call(other, ...request)).to.equal('TypeError')
    }
    expect(orders).to.equal(before)
  })
})
