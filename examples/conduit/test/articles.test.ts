import assert from 'node:assert/strict'
import { draft, guest, profileOf, publish, signUp, type Member } from './support/app.js'
import { assertError, assertReply, BLANK, INVALID } from './support/replies.js'

describe('an article', () => {
  let ada: Member, bob: Member
  beforeEach(async () => {
    ada = await signUp('ada')
    bob = await signUp('bob')
  })

  const read = (slug: string, reader: Pick<typeof guest, 'get'> = guest) =>
    reader.get('/api/articles/:slug', { params: { slug } })
  const change = (slug: string, article: object, author = ada) =>
    author.put('/api/articles/:slug', { params: { slug }, body: { article } })

  it('is published, and then read by anyone', async () => {
    const article = await publish(ada, { tagList: ['z', 'a', 'm'] })
    assert.deepEqual(article, {
      ...draft,
      slug: article.slug,
      tagList: ['z', 'a', 'm'],
      createdAt: new Date(article.createdAt).toISOString(),
      updatedAt: article.createdAt,
      favorited: false,
      favoritesCount: 0,
      author: profileOf('ada'),
    })
    assertReply(await read(article.slug), 200, { article })
  })

  it('keeps odd tags as they are, and repeated ones once', async () => {
    const tagList = ['NULL', 'a,b', '"{\\}', "'"]
    assert.deepEqual((await publish(ada, { tagList: [...tagList, 'a,b'] })).tagList, tagList)
    assert.deepEqual((await publish(ada)).tagList, [])
  })

  it('gets a slug of its own, whatever its title', async () => {
    const slugs = new Set<string>()
    for (const title of ['Crème brûlée!', 'Crème brûlée!', 'Feed', '日本語', 'ﷺ℡'.repeat(150)]) {
      const article = await publish(ada, { title })
      assertReply(await read(article.slug), 200, { article })
      slugs.add(article.slug)
    }
    assert.equal(slugs.size, 5)
    assert.match([...slugs].join(), /^creme-brulee-/)
  })

  it('changes in the given fields and updatedAt alone', async () => {
    let article = await publish(ada, { tagList: ['a', 'b'] })
    const changes = [{ title: 'T' }, { description: 'D' }, { body: '  B\n' }]
    for (const fields of [...changes, { tagList: ['c', 'a'] }, { tagList: [] }]) {
      const res = await change(article.slug, fields)
      assert.equal(res.status, 200)
      const { updatedAt } = res.body.article
      assert.ok(updatedAt > article.updatedAt)
      article = { ...article, ...fields, updatedAt }
      assertReply(res, 200, { article })
      assertReply(await read(article.slug), 200, { article })
    }
  })

  it('ends with the tags of one change when many race', async () => {
    const { slug } = await publish(ada)
    const all = await Promise.all(
      [...'abcdefgh'].map((tag) => change(slug, { tagList: ['shared', tag] })),
    )
    for (const res of all) assert.equal(res.status, 200)
    const res = await read(slug)
    assert.equal(res.status, 200)
    assert.match(res.body.article.tagList.join(), /^shared,[a-h]$/)
  })

  const refusals: [field: string, values: unknown[], message: string][] = [
    ['title', ['', ' ', null], BLANK],
    ['description', ['', ' ', null], BLANK],
    ['body', ['', ' ', null], BLANK],
    ['tagList', [null, [''], ['a', null]], BLANK],
    ['title', [{}, 'a'.repeat(301)], INVALID],
    ['body', ['a\0'], INVALID],
    ['tagList', ['a', [['a']], ['a'.repeat(101)]], INVALID],
  ]
  for (const [field, values, message] of refusals) {
    it(`is refused, new or changed, with "${field} ${message}"`, async () => {
      const { slug } = await publish(ada)
      for (const value of values) {
        const article = { ...draft, [field]: value }
        assertError(await ada.post('/api/articles', { body: { article } }), 422, field, message)
        assertError(await change(slug, article), 422, field, message)
      }
    })
  }

  it('is deleted with its tags, favorites and comments', async () => {
    const params = await publish(ada, { tagList: ['a'] })
    await bob.post('/api/articles/:slug/favorite', { params })
    await bob.post('/api/articles/:slug/comments', { params, body: { comment: { body: 'Hi' } } })
    assertReply(await ada.delete('/api/articles/:slug', { params }), 204)
    assertError(await read(params.slug), 404, 'article', 'not found')
    assertReply(await guest.get('/api/tags'), 200, { tags: [] })
  })

  it('is changed and deleted by its author alone', async () => {
    const article = await publish(ada)
    const { slug } = article
    assertError(await change(slug, { title: 'Mine' }, bob), 403, 'article', 'forbidden')
    const res = await bob.delete('/api/articles/:slug', { params: { slug } })
    assertError(res, 403, 'article', 'forbidden')
    assertReply(await read(slug), 200, { article })
  })

  it('counts each favorite once, and shows each reader their own', async () => {
    const article = await publish(ada)
    const params = { slug: article.slug }
    const seen = (favorited: boolean, favoritesCount: number) => ({
      article: { ...article, favorited, favoritesCount },
    })
    assertReply(await bob.post('/api/articles/:slug/favorite', { params }), 200, seen(true, 1))
    assertReply(await bob.post('/api/articles/:slug/favorite', { params }), 200, seen(true, 1))
    assertReply(await read(article.slug, bob), 200, seen(true, 1))
    assertReply(await read(article.slug), 200, seen(false, 1))
    assertReply(await ada.post('/api/articles/:slug/favorite', { params }), 200, seen(true, 2))
    assertReply(await bob.delete('/api/articles/:slug/favorite', { params }), 200, seen(false, 1))
    assertReply(await bob.delete('/api/articles/:slug/favorite', { params }), 200, seen(false, 1))
  })

  it('shows whether the reader follows its author', async () => {
    const article = await publish(ada)
    await bob.post('/api/profiles/:username/follow', { params: { username: 'ada' } })
    assertReply(await read(article.slug, bob), 200, {
      article: { ...article, author: profileOf('ada', true) },
    })
  })

  it('that does not exist is a 404 on every route', async () => {
    const params = { slug: 'none', id: 1 }
    const all = await Promise.all([
      read('none'),
      change('none', draft),
      ada.delete('/api/articles/:slug', { params }),
      ada.post('/api/articles/:slug/favorite', { params }),
      ada.delete('/api/articles/:slug/favorite', { params }),
      guest.get('/api/articles/:slug/comments', { params }),
      ada.post('/api/articles/:slug/comments', { params, body: { comment: { body: 'Hi' } } }),
      ada.delete('/api/articles/:slug/comments/:id(int)', { params }),
    ])
    for (const res of all) assertError(res, 404, 'article', 'not found')
  })
})
