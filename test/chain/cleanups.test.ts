import { once } from 'node:events'
import { expect } from 'chai'
import { number } from 'yup'
import { Query, reply, route } from 'yupera'
import { dial, gate, get, start, stopAll, until } from '../server/harness.js'
import { mounted } from '../support/mounted.js'

describe('cleanups', () => {
  afterEach(stopAll)

  let ran
  beforeEach(() => (ran = []))
  const cleanup =
    (name) =>
    ({ defer }) =>
      defer(async ({ failed }) => void ran.push(`${name} ${failed ? 'failed' : 'ok'}`))
  const base = route.get('/').use(cleanup('first')).use(cleanup('second'))
  const fail = () => Promise.reject(new Error('x'))

  const cases = {
    success: [base.handler(() => 1), 200, 'ok'],
    'a redirect': [base.handler(() => reply.redirect('/x')), 302, 'ok'],
    "a handler's 404": [base.handler(() => reply.notFound()), 404, 'failed'],
    "a step's reply": [base.use(() => reply.forbidden()).handler(() => 1), 403, 'failed'],
    'invalid input': [base.use(Query({ n: number().required() })).handler(() => 1), 400, 'failed'],
    "a step's throw": [base.use(fail).handler(() => 1), 500, 'failed'],
    "a handler's throw": [base.handler(fail), 500, 'failed'],
    'a broken output': [base.returns(number()).handler(() => 'x'), 500, 'failed'],
    'a broken header': [base.handler(() => reply.ok(1, { headers: { a: '\n' } })), 500, 'failed'],
    'an answer through res': [base.handler(({ res }) => res.status(409).end()), 409, 'failed'],
  }
  for (const [name, [built, status, outcome]] of Object.entries(cases)) {
    it(`run once, last first, after ${name}`, async () => {
      const running = await start(mounted(built).app)
      expect((await fetch(running.url, { redirect: 'manual' })).status).to.equal(status)
      await running.close()
      expect(ran).to.eql([`second ${outcome}`, `first ${outcome}`])
    })
  }

  it('run before the reply is sent', async () => {
    const built = route
      .get('/')
      .handler(({ defer, res }) => defer(async () => void ran.push(res.headersSent)))
    await mounted(built).get('/').expect(204)
    expect(ran).to.eql([false])
  })

  it('run once when the client leaves, after the handler has let go', async () => {
    const entered = gate()
    const app = mounted(
      base.handler(async ({ signal }) => {
        entered.open()
        await once(signal, 'abort')
        ran.push('handler')
        signal.throwIfAborted()
      }),
    )
    const running = await start(app.app)
    const line = await dial(running.port, get('/'))
    await entered.opened
    line.socket.destroy()
    await running.close()
    expect(ran).to.eql(['handler', 'second failed', 'first failed'])
    expect(app.logged).to.be.empty
  })

  it('leave the signal of a finished request alone', async () => {
    let seen
    const running = await start(mounted(base.handler(({ signal }) => void (seen = signal))).app)
    await fetch(running.url)
    await running.close()
    expect(seen.aborted).to.equal(false)
  })

  it('turn a 201 into a 500 when one throws, and the others still run', async () => {
    const app = mounted(
      base
        .use(({ defer }) => defer(fail))
        .use(cleanup('last'))
        .handler(() => reply.created({ id: 1 }, { headers: { location: '/1' } })),
    )
    const { headers, text } = await app.get('/').expect(500)
    expect([headers.location, text.includes('"id"')]).to.eql([undefined, false])
    expect(ran).to.eql(['last ok', 'second failed', 'first failed'])
    expect(app.logged).to.have.length(1)
  })

  it("log both a handler's error and their own", async () => {
    const app = mounted(base.use(({ defer }) => defer(fail)).handler(fail))
    await app.get('/').expect(500)
    expect(app.logged.map(({ message }) => message)).to.eql([
      'Request failed: GET /',
      'A cleanup failed: GET /',
    ])
  })

  it('run at once when registered after the request is over', async () => {
    let context
    await mounted(route.get('/').handler((given) => void (context = given))).get('/')
    cleanup('late')(context)
    await until(() => ran.length > 0)
    expect(ran).to.eql(['late ok'])
  })
})
