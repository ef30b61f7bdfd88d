import { expect } from 'chai'
import express from 'express'
import request from 'supertest'
import { route, router } from 'yupera'

describe('req and res under app.listen()', () => {
  const fieldsOf = (req, res) => [
    Object.getOwnPropertyDescriptor(req, 'url'),
    Object.getOwnPropertyDescriptor(res, 'req'),
    Object.getPrototypeOf(req),
    Object.getPrototypeOf(res),
  ]

  for (const [kind, change] of Object.entries({
    "Node's own fields": () => undefined,
    'an accessor that middleware has put in': (req) => {
      let { url } = req
      Object.defineProperty(req, 'url', { get: () => url, set: (given) => (url = given) })
    },
    'a field that cannot be deleted': (_, res) =>
      Object.defineProperty(res, 'req', { configurable: false }),
  })) {
    it(`reach a handler with ${kind}`, async () => {
      let before, after
      const api = router(
        route.get('/a').handler(({ req, res }) => void (after = fieldsOf(req, res))),
      )
      const app = express().use((req, res, next) => {
        change(req, res)
        before = fieldsOf(req, res)
        next()
      }, api)
      await request(app).get('/a?b').expect(204)
      expect(after).to.eql(before)
    })
  }
})
