import express from 'express'
import { createHmac, randomUUID } from 'node:crypto'
import request from 'supertest'
import { api } from '../../examples/webhook.js'

describe('the webhook example', () => {
  const secret = randomUUID()
  beforeEach(() => void (process.env.WEBHOOK_SECRET = secret))
  afterEach(() => void delete process.env.WEBHOOK_SECRET)

  // Parsing this and writing it again would give other bytes.
  const EVENT = '{ "id": "p\\u0031", "status": "paid", "cents": 5.0 }\n'
  const sign = (text: string, key: string = secret) => ({
    'x-signature': `sha256=${createHmac('sha256', key).update(text).digest('hex')}`,
  })
  const send = (text: string, headers: Record<string, string>) =>
    request(express().use(api)).post('/webhooks/payments').type('json').set(headers).send(text)

  it('checks the signature of the bytes, and then gives the typed body', () =>
    send(EVENT, sign(EVENT)).expect(200, { received: 'p1' }))

  it('takes JSON that is labelled as plain text', () =>
    send(EVENT, { ...sign(EVENT), 'content-type': 'text/plain' }).expect(200))

  for (const [name, text, headers] of [
    ['a changed body', EVENT.replace('5.0', '500'), sign(EVENT)],
    ['another secret', EVENT, sign(EVENT, 'other')],
    ['no signature', EVENT, {}],
    ['a body that it need not parse', '{', sign(EVENT)],
  ] as const) {
    it(`answers 401 to ${name}`, () => send(text, headers).expect(401))
  }

  it('answers 400 to a signed body that breaks the schema', () =>
    send('{}', sign('{}')).expect(400))

  it('takes nothing while it has no secret', () => {
    process.env.WEBHOOK_SECRET = ''
    return send(EVENT, sign(EVENT, '')).expect(503)
  })
})
