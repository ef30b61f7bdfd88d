import { api } from '../../examples/reports.js'
import { mounted } from '../support/mounted.js'

describe('examples/reports.ts', () => {
  const app = mounted(api)
  const key = { 'x-api-key': 'demo-key' }

  it('lets in a key or a token, and nobody else', async () => {
    const mean = () => app.post('/reports/mean').send({ readings: [1, 2] })
    await mean().set(key).expect(200, { mean: 1.5, for: 'demo' })
    await mean().auth('ada-token', { type: 'bearer' }).expect(200, { mean: 1.5, for: 'admin' })
    await app.get('/reports').expect(401)
    await app.get('/reports').set('x-api-key', 'wrong').expect(401)
  })

  it('refuses more readings than its limit', async () => {
    const readings = Array(10_001).fill(1)
    await app.post('/reports/mean').set(key).send({ readings }).expect(413)
  })
})
