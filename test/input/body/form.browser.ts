import { expect } from 'chai'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Browser } from 'playwright-core'
import { boolean, string } from 'yup'
import { Body, file, Form } from 'yupera'
import { launchBrowser } from '../../support/browser.js'
import { closeServers, MiB, ownTemporaryFolder, serving, URL_ENCODED } from './app.js'
import { ARRIVED, Sample, saveFiles, TITLE } from './sample.js'

describe('a form in Chromium', () => {
  let browser: Browser
  before(async () => void (browser = await launchBrowser()))
  after(() => browser.close())
  afterEach(closeServers)
  const folder = ownTemporaryFolder()

  /** Fills the form in, submits it, and gives the reply that the browser shows. */
  async function submit(step, attributes: string, title: string, paths: string[] = []) {
    const html = `<!doctype html><meta charset="utf-8">
      <form method="post" action="/" ${attributes}>
        <input type="hidden" name="_charset_">
        <input name="title"> <input type="checkbox" name="news" checked>
        <input type="file" name="docs" multiple> <input type="file" name="cover">
        <button>Send</button>
      </form>`
    const showForm = (req, res, next) => (req.method === 'GET' ? res.send(html) : next())
    const { url } = await serving(step, { front: [showForm] })
    const page = await browser.newPage()
    try {
      await page.goto(`${url}form`)
      await page.fill('[name=title]', title)
      await page.setInputFiles('[name=docs]', paths)
      const [response] = await Promise.all([page.waitForResponse(url), page.click('button')])
      return await response.json()
    } finally {
      await page.close()
    }
  }
  const MULTIPART = 'multipart/form-data'

  it('arrives with the same names and bytes, and without its empty file input', async () => {
    const answer = await submit(Sample, `enctype="${MULTIPART}"`, TITLE, saveFiles(folder.path))
    expect(answer).to.eql({ body: ARRIVED })
  })

  for (const type of [URL_ENCODED, MULTIPART]) {
    for (const charset of ['utf-8', 'iso-8859-1']) {
      it(`is read as ${type} in ${charset}`, async () => {
        const step = Form({ title: string(), news: boolean(), cover: file() })
        const answer = await submit(step, `enctype="${type}" accept-charset="${charset}"`, 'Zoë 5€')
        expect(answer).to.eql({ body: { title: 'Zoë 5€', news: true } })
      })
    }
  }

  for (const [status, step] of [
    [413, Form({ docs: file().maxSize(1000) })],
    [415, Body({ title: string() })],
  ] as const) {
    it(`shows a ${status} that came in the middle of the upload`, async () => {
      const path = join(folder.path, 'large.bin')
      writeFileSync(path, Buffer.alloc(24 * MiB))
      expect(await submit(step, `enctype="${MULTIPART}"`, 'a', [path])).to.include({ status })
    })
  }
})
