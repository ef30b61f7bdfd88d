import assert from 'node:assert/strict'
import { guest, publish, signUp, type Member } from './support/app.js'
import { assertError, assertReply, INVALID } from './support/replies.js'

describe('lists', () => {
  let ada: Member, bob: Member, cyd: Member

  beforeEach(async () => {
    ada = await signUp('ada')
    bob = await signUp('bob')
    cyd = await signUp('cyd')
    const { slug } = await publish(ada, { title: 'A', tagList: ['sql', 'yup'] })
    await publish(bob, { title: 'B', tagList: ['yup'] })
    await publish(ada, { title: 'C' })
    await cyd.post('/api/articles/:slug/favorite', { params: { slug } })
    await cyd.post('/api/profiles/:username/follow', { params: { username: 'ada' } })
  })

  async function titlesAndCount(path: '/api/articles' | '/api/articles/feed', query: object) {
    const res = await cyd.get(path, { query })
    assert.equal(res.status, 200)
    return [res.body.articles.map(({ title }) => title).join(''), res.body.articlesCount]
  }

  const searches: [query: object, titles: string, count: number][] = [
    [{}, 'CBA', 3],
    [{ tag: 'yup' }, 'BA', 2],
    [{ author: 'ada' }, 'CA', 2],
    [{ favorited: 'cyd' }, 'A', 1],
    [{ favorited: 'ada' }, '', 0],
    [{ tag: 'yup', author: 'bob' }, 'B', 1],
    [{ tag: "' or ''='" }, '', 0],
    [{ limit: 2 }, 'CB', 3],
    [{ limit: 1, offset: 1 }, 'B', 3],
    [{ offset: Number.MAX_SAFE_INTEGER }, '', 3],
  ]
  for (const [query, titles, count] of searches) {
    it(`give "${titles}" of ${count} for ${JSON.stringify(query)}`, async () => {
      assert.deepEqual(await titlesAndCount('/api/articles', query), [titles, count])
    })
  }

  it('hold 20 articles by default', async () => {
    for (let count = 0; count < 20; count++) await publish(ada, { title: 'D' })
    assert.deepEqual(await titlesAndCount('/api/articles', {}), ['D'.repeat(20), 23])
    assert.deepEqual(await titlesAndCount('/api/articles/feed', {}), ['D'.repeat(20), 22])
  })

  it('show each article as its reader sees it, without the body', async () => {
    for (const reader of [guest, cyd]) {
      const list = await reader.get('/api/articles', { query: { tag: 'sql' } })
      assert.equal(list.status, 200)
      const [summary] = list.body.articles
      assert.ok(summary && !('body' in summary))
      const whole = await reader.get('/api/articles/:slug', { params: { slug: summary.slug } })
      assertReply(whole, 200, { article: { ...summary, body: 'At length' } })
    }
  })

  it('feed a reader the articles of followed authors', async () => {
    assert.deepEqual(await titlesAndCount('/api/articles/feed', {}), ['CA', 2])
    assert.deepEqual(await titlesAndCount('/api/articles/feed', { limit: 1, offset: 1 }), ['A', 2])
    assertReply(await bob.get('/api/articles/feed'), 200, { articles: [], articlesCount: 0 })
  })

  it('refuse a bad query', async () => {
    for (const [name, value] of [
      ['limit', 'many'],
      ['limit', 1001],
      ['limit', 1.5],
      ['offset', -1],
    ] as const) {
      const query = { [name]: value }
      assertError(await guest.get('/api/articles', { query }), 422, name, INVALID)
      assertError(await cyd.get('/api/articles/feed', { query }), 422, name, INVALID)
    }
    assertError(await guest.get('/api/articles', { query: { tag: '\0' } }), 422, 'tag', INVALID)
  })

  it('name each tag once, the most used first', async () => {
    assertReply(await guest.get('/api/tags'), 200, { tags: ['yup', 'sql'] })
  })
})
