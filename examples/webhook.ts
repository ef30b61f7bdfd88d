// The sender signs each body with the secret in WEBHOOK_SECRET:
//   X-Signature: sha256=<the HMAC of the body's bytes, in hex>
import { createHmac, timingSafeEqual } from 'node:crypto'
import { number, object, string } from 'yup'
import { Body, Headers, RawBody, reply, route, router, step } from 'yupera'

// Some senders label their JSON as plain text.
const type = ['application/json', 'text/plain']

const signed = step
  .use(Headers({ 'x-signature': string().default('') }))
  .use(RawBody({ limit: 100_000, type }))
  .returns(401)
  .returns(503)
  .run(({ headers, raw }) => {
    const secret = process.env.WEBHOOK_SECRET
    if (!secret) return reply.serviceUnavailable('Set WEBHOOK_SECRET to take webhooks.')

    const expected = Buffer.from(`sha256=${createHmac('sha256', secret).update(raw).digest('hex')}`)
    const given = Buffer.from(headers['x-signature'])
    const matches = given.length === expected.length && timingSafeEqual(given, expected)
    return matches ? undefined : reply.unauthorized('The signature does not match the body.')
  })

const Payment = object({
  id: string().required(),
  status: string()
    .oneOf(['paid', 'refunded'] as const)
    .required(),
  cents: number().integer().positive().required(),
})

const receivePayment = route
  .post('/webhooks/payments')
  .doc({ summary: 'Take a signed payment event', tags: ['webhooks'] })
  // The signature covers the bytes as they were sent, so nothing is parsed until it has matched.
  .use(signed)
  .use(Body(Payment, { type }))
  .returns(object({ received: string().required() }))
  .handler(({ body }) => ({ received: body.id }))

export const api = router(receivePayment)
