import { EventEmitter, on, once } from 'node:events'
import { expect } from 'chai'
import compression from 'compression'
import helmet from 'helmet'
import { object, string } from 'yup'
import { events, reply, route } from 'yupera'
import { until } from '../../server/harness.js'
import { launchBrowser } from '../../support/browser.js'
import { closeAll, expressHost } from './media-app.js'

describe('replies in Chromium', () => {
  let browser, page
  before(async () => (browser = await launchBrowser()))
  after(() => browser.close())
  beforeEach(async () => (page = await browser.newPage()))
  afterEach(async () => {
    await page.close()
    await closeAll()
  })

  async function visit(home, routes = [], front = []) {
    const app = await expressHost.start([route.get('/').handler(() => home), ...routes], front)
    await page.goto(app.url)
    return app
  }

  it('shows what reply.html escapes as text, in content and in attributes', async () => {
    const text = `"'><img src=x></p>&amp; é`
    await visit(reply.html`<p title="${text}" lang='${text}'>${text}</p>`)
    const shown = await page.$eval('p', (p) => [p.title, p.lang, p.textContent])
    expect(shown).to.eql([text, text, text])
    expect(await page.locator('img').count()).to.equal(0)
  })

  it('gets events as they are produced behind helmet and compression, and resumes', async () => {
    const [emitter, resumed] = [new EventEmitter(), []]
    let cleanups = 0
    const notes = route
      .get('/notes')
      .returns(events(object({ text: string().required() })))
      .handler(async function* ({ req, signal, defer }) {
        defer(() => cleanups++)
        resumed.push(req.headers['last-event-id'])
        for await (const [id, text] of on(emitter, 'note', { signal })) {
          if (id === undefined) return
          yield reply.event({ text, secret: 1 }, { name: 'note', id, retry: 10 })
        }
      })
    const app = await visit(reply.html`<p></p>`, [notes], [helmet(), compression({ threshold: 0 })])
    await page.exposeFunction('received', (...args) => void emitter.emit('received', ...args))
    await page.evaluate(`
      new EventSource('/notes').addEventListener('note', (e) => received(e.lastEventId, e.data))`)

    await until(() => emitter.listenerCount('note') === 1)
    for (const [id, text] of ['one', 'two\n\ndata: three\r'].entries()) {
      emitter.emit('note', id, text)
      expect(await once(emitter, 'received')).to.eql([String(id), JSON.stringify({ text })])
    }
    emitter.emit('note')
    await until(() => resumed.length === 2)
    expect(resumed).to.eql([undefined, '1'])

    await page.goto('about:blank')
    await until(() => cleanups === 2)
    expect([emitter.listenerCount('note'), app.logged()]).to.eql([0, []])
  })

  async function download(answer) {
    await visit(reply.html`<a href="/file">Save</a>`, [route.get('/file').handler(answer)])
    const [started] = await Promise.all([page.waitForEvent('download'), page.click('a')])
    return started
  }

  it('saves a download under a name in any script', async () => {
    const name = '報告 отчёт résumé.csv'
    const saved = await download(() => reply.file(new File(['a,b'], name), { download: true }))
    expect([saved.suggestedFilename(), await saved.failure()]).to.eql([name, null])
  })

  it('reports a download whose source fails as failed', async () => {
    const emitter = new EventEmitter()
    async function* rows() {
      yield 'a,b\n'.repeat(1000)
      await once(emitter, 'never')
    }
    const saved = await download(() => reply.stream(rows(), { download: 'rows.csv' }))
    emitter.emit('error', new Error('No disk'))
    expect(await saved.failure()).to.be.a('string')
  })
})
