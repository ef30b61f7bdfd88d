import { expect } from 'chai'
import express from 'express'
import { rateLimit } from 'express-rate-limit'
import helmet from 'helmet'
import { Passport } from 'passport'
import { Strategy } from 'passport-http-bearer'
import request from 'supertest'
import { number } from 'yup'
import { Body, fromExpress, route, router } from 'yupera'
import { dial, gate, get, start, stopAll } from '../server/harness.js'
import { mounted } from '../support/mounted.js'

for (const parser of [false, true]) {
  describe(`real middleware, ${parser ? 'with' : 'without'} express.json() in front`, () => {
    function app(middleware, pick) {
      const built = route.post('/').use(fromExpress(middleware, pick))
      const api = router(built.use(Body({ n: number() })).handler(({ body, user }) => [body, user]))
      const agent = request((parser ? express().use(express.json()) : express()).use(api))
      return () => agent.post('/').send({ n: '1', extra: 2 })
    }

    it('helmet sets its headers on replies and on problems', async () => {
      const post = app(helmet())
      await post()
        .expect(200, [{ n: 1 }, null])
        .expect('x-frame-options', 'SAMEORIGIN')
      await post().send({ n: 'x' }).expect(400).expect('x-frame-options', 'SAMEORIGIN')
    })

    it('express-rate-limit answers by itself', async () => {
      const post = app(rateLimit({ limit: 1 }))
      await post().expect(200).expect('x-ratelimit-remaining', '0')
      await post().expect(429, /Too many/)
    })

    it('passport gives a user, or refuses', async () => {
      const passport = new Passport().use(
        new Strategy((token, done) => done(null, token === 'good' && { id: 1 })),
      )
      const pick = (req) => ({ user: req.user })
      const post = app(passport.authenticate('bearer', { session: false }), pick)
      await post()
        .auth('good', { type: 'bearer' })
        .expect(200, [{ n: 1 }, { id: 1 }])
      await post().auth('bad', { type: 'bearer' }).expect(401, 'Unauthorized')
      await app(passport.authenticate('bearer', { session: false, failWithError: true }))()
        .expect(401)
        .expect('content-type', 'application/problem+json')
    })
  })
}

describe('fromExpress()', () => {
  afterEach(stopAll)

  let ran
  const using = (middleware) => {
    ran = []
    return mounted(
      route
        .get('/')
        .use(({ defer }) => defer(() => ran.push('cleanup')))
        .use(fromExpress(middleware))
        .handler(() => void ran.push('handler')),
    )
  }

  const cases = {
    'next(error)': [(_req, _res, next) => next(new Error('x')), 500],
    'a throw': [() => expect.fail(), 500],
    'a rejection with nothing': [() => Promise.reject(), 500],
    "next('route')": [(_req, _res, next) => next('route'), 404],
    'a late answer': [(_req, res) => void setImmediate(() => res.sendStatus(418)), 418],
    'an answer, then next()': [(_req, res, next) => (res.sendStatus(418), next()), 418],
  }
  for (const [name, [middleware, status]] of Object.entries(cases)) {
    it(`stops the chain after ${name}`, async () => {
      const running = await start(using(middleware).app)
      expect((await fetch(running.url)).status).to.equal(status)
      await running.close()
      expect(ran).to.eql(['cleanup'])
    })
  }

  it('runs the handler once when next() is called twice', async () => {
    await using((_req, _res, next) => (next(), next()))
      .get('/')
      .expect(204)
    expect(ran).to.eql(['handler', 'cleanup'])
  })

  it('cleans up when the client leaves middleware that never ends', async () => {
    const entered = gate()
    const running = await start(using(() => entered.open()).app)
    const line = await dial(running.port, get('/'))
    await entered.opened
    line.socket.destroy()
    await running.close()
    expect(ran).to.eql(['cleanup'])
  })

  it('refuses error middleware', () => {
    expect(() => fromExpress((_error, _req, _res, _next) => {})).to.throw('(req, res, next)')
  })
})
