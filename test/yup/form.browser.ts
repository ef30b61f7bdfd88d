import { expect } from 'chai'
import express from 'express'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { build, createLogger } from 'vite'
import { Form, route, router } from 'yupera'
import { launchBrowser } from '../support/browser.js'
import { Claim } from './form/schema.js'

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url))

describe('one schema in a browser form and on the server', () => {
  const warnings = []
  let [output, server, browser, page] = []

  before(async () => {
    const note = (message: string) => void warnings.push(message)
    ;({ output } = await build({
      root: pathOf('form'),
      configFile: false,
      customLogger: { ...createLogger('silent'), warn: note, warnOnce: note, error: note },
      resolve: { alias: { 'yupera/yup': pathOf('../../src/yup/index.ts') } },
      build: { write: false },
    }))
    const claim = route
      .post('/claims')
      .use(Form(Claim))
      .handler(async ({ body: { spent, proof } }) => [
        spent,
        Object.keys(proof),
        proof.kind === 'receipt' ? await proof.scan.text() : proof.amount,
      ])
    const app = express().use(router(claim))
    for (const { fileName, code, source } of output) {
      app.get(`/${fileName}`, (_, res) => void res.type(code ? 'js' : 'html').send(code ?? source))
    }
    await once((server = app.listen(0, '127.0.0.1')), 'listening')
    browser = await launchBrowser()
    page = await browser.newPage()
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`)
  })

  after(async () => {
    await browser?.close()
    server?.close()
  })

  it('builds with Vite, with no warning and no module of Node', () => {
    expect(warnings).to.deep.equal([])
    const modules = output.flatMap(({ moduleIds = [] }) => moduleIds)
    expect(modules).to.include(pathOf('../../src/yup/variant.ts'))
    expect(modules.filter((id) => /node:|browser-external/.test(id))).to.deep.equal([])
  })

  async function submit(kind: string, amount: string, mimeType: string) {
    await page.fill('[name=spent]', '2024-02-29')
    await page.fill('[name="proof[kind]"]', kind)
    await page.fill('[name="proof[amount]"]', amount)
    await page.setInputFiles('[type=file]', { name: 'scan', mimeType, buffer: Buffer.from('ink') })
    await page.click('button')
    return page.locator('output:not(:empty)').textContent()
  }

  it('refuses in the browser', async () => {
    expect(await submit('none', '', 'image/png')).to.equal('proof.kind oneOf')
    expect(await submit('receipt', '', 'text/plain')).to.equal('proof.scan types')
    expect(await submit('word', '1.005', 'image/png')).to.equal('proof.amount scale')
  })

  it('then passes the server, which keeps the fields of one member', async () => {
    expect(await submit('receipt', '1', 'image/png')).to.equal(
      '["2024-02-29",["kind","scan"],"ink"]',
    )
    expect(await submit('word', '1.50', 'image/png')).to.equal(
      '["2024-02-29",["kind","amount"],"1.50"]',
    )
  })
})
