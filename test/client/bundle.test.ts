import { gzipSync } from 'node:zlib'
import { expect } from 'chai'
import { bundle } from './bundle.js'

const PROGRAM = `
import { createClient } from 'yupera/client'
import type { api } from './examples/app.js'
export const client = createClient<typeof api>()`

describe('the client, bundled for a browser', () => {
  it('is under 3 KB gzipped', async () => {
    expect(gzipSync((await bundle(PROGRAM)).code).length).to.be.below(3000)
  })

  it('holds no server code and no dependency', async () => {
    const { inputs } = await bundle(PROGRAM)
    expect(inputs).to.include('src/client/client.ts')
    expect(inputs.filter((path) => !path.startsWith('src/client/'))).to.eql([])
  })
})
