import { expect } from 'chai'
import { launch, stopAll } from './harness.js'

describe('the objects of process.nextTick', () => {
  afterEach(stopAll)

  it('are all collected but the one that serve() keeps', async () => {
    const child = await launch('kept-tick')
    expect(await child.exited).to.equal(0)
    expect(child.marks()).to.deep.equal(['1'])
  })
})
