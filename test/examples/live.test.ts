import { expect } from 'chai'
import { testClient } from 'yupera/testing'
import { api } from '../../examples/live.js'

describe('the live example', () => {
  for (const [what, headers, counts] of [
    ['counts from one', {}, [1, 2]],
    ['goes on after the last event that the client saw', { 'Last-Event-ID': 41 }, [42, 43]],
  ]) {
    it(what, async () => {
      const { body } = await testClient(api).get('/ticks', { query: { every: 10 }, headers })
      const seen = []
      for await (const { event, id, data } of body.messages()) {
        if (seen.push([event, id, data.count]) === 2) break
      }
      expect(seen).to.eql(counts.map((count) => ['tick', String(count), count]))
    })
  }
})
