import assert from 'node:assert/strict'
import { checkApi } from 'yupera/check'
import { testApp } from './support/app.js'

describe('generated requests', () => {
  it('reach every route, and break none', async function () {
    this.timeout(300_000)
    // It signs up by itself, and then uses the token that it got.
    const report = await checkApi(testApp, { seed: Number(process.env.SEED ?? 1) })
    assert.deepEqual(report.untested, [], String(report))
  })
})
