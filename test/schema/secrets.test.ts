// test/package/oldest.package.ts runs this file too, with the oldest version of each library.
import { expect } from 'chai'
import express from 'express'
import fc from 'fast-check'
import { Body, route, router } from 'yupera'
import { BUILDERS } from './secrets/builders.js'
import { cases, SECRET, valueFor } from './secrets/plans.js'

const options = { seed: Number(process.env.SEED ?? 10), numRuns: Number(process.env.RUNS ?? 40) }

describe('a secret at every depth', () => {
  let api, server, url
  before((done) => {
    server = express()
      .use((req, res, next) => api(req, res, next))
      .listen(0, '127.0.0.1', () => {
        url = `http://127.0.0.1:${server.address().port}`
        done()
      })
  })
  after(() => server.close().closeAllConnections())

  for (const [library, build] of Object.entries(BUILDERS)) {
    it(`reaches neither a handler nor a client with ${library}`, async function () {
      this.timeout(120_000)
      const property = fc.asyncProperty(cases, async ({ plan, seed }) => {
        const schema = build(plan)
        const [body, reply] = [valueFor(plan, seed, 'body'), valueFor(plan, seed, 'reply')]
        let read, logged
        const ignore = () => {}
        const error = (_, { err }) => (logged = err)
        api = router(
          route
            .post('/')
            .use(Body(schema))
            .returns(schema)
            .handler((context) => {
              read = JSON.stringify(context.body)
              return reply.given
            }),
        ).logger({ debug: ignore, info: ignore, warn: ignore, error })

        const sent = JSON.stringify(body.given)
        const headers = { 'content-type': 'application/json' }
        const response = await fetch(url, { method: 'POST', headers, body: sent })
        const text = await response.text()
        expect(sent).to.include(SECRET)
        expect(response.status, `${text} ${logged?.stack}`).to.equal(200)
        expect(JSON.parse(read)).to.deep.equal(body.kept)
        expect(JSON.parse(text)).to.deep.equal(reply.kept)
      })
      await fc.assert(property, { ...options, includeErrorInReport: true })
    })
  }
})
