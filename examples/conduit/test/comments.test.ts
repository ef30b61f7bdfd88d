import assert from 'node:assert/strict'
import { guest, profileOf, publish, signUp, type Member } from './support/app.js'
import { assertError, assertReply, BLANK } from './support/replies.js'

describe('comments', () => {
  let ada: Member, bob: Member, slug: string

  beforeEach(async () => {
    ada = await signUp('ada')
    bob = await signUp('bob')
    slug = (await publish(ada)).slug
  })

  const send = (fields: object) =>
    bob.post('/api/articles/:slug/comments', {
      params: { slug },
      body: { comment: { body: 'Hi', ...fields } },
    })
  const list = (reader = guest) => reader.get('/api/articles/:slug/comments', { params: { slug } })
  const remove = (client: Member, id: number) =>
    client.delete('/api/articles/:slug/comments/:id(int)', { params: { slug, id } })

  async function add(body = 'Hi') {
    const res = await send({ body })
    assert.equal(res.status, 201)
    return res.body.comment
  }

  it('have an integer id, their times and their author', async () => {
    const comment = await add()
    const { id, createdAt } = comment
    assert.ok(Number.isInteger(id))
    assert.equal(new Date(createdAt).toISOString(), createdAt)
    const author = profileOf('bob')
    assert.deepEqual(comment, { id, createdAt, updatedAt: createdAt, body: 'Hi', author })
  })

  it('are listed newest first, under their own article alone', async () => {
    const [first, second] = [await add('First'), await add('Second')]
    assertReply(await list(), 200, { comments: [second, first] })
    slug = (await publish(ada)).slug
    assertReply(await list(), 200, { comments: [] })
  })

  it('show whether the reader follows their author', async () => {
    const comment = await add()
    await ada.post('/api/profiles/:username/follow', { params: { username: 'bob' } })
    assertReply(await list(ada), 200, {
      comments: [{ ...comment, author: profileOf('bob', true) }],
    })
  })

  it('may not be blank', async () => {
    for (const body of ['', ' \n', null, undefined]) {
      assertError(await send({ body }), 422, 'body', BLANK)
    }
  })

  it("are deleted by their author, not by the article's", async () => {
    const [kept, { id }] = [await add(), await add()]
    assertError(await remove(ada, id), 403, 'comment', 'forbidden')
    assertReply(await remove(bob, id), 204)
    assertReply(await list(), 200, { comments: [kept] })
  })

  it('answer 404 for an unknown id, a huge one, and one of another article', async () => {
    const { id } = await add()
    assertError(await remove(bob, id + 1), 404, 'comment', 'not found')
    assertError(await remove(bob, Number.MAX_SAFE_INTEGER), 404, 'comment', 'not found')
    slug = (await publish(ada)).slug
    assertError(await remove(bob, id), 404, 'comment', 'not found')
  })

  it('give 201 or 404 while their article is being deleted', async () => {
    const sent = Array.from({ length: 8 }, () => send({}))
    assertReply(await ada.delete('/api/articles/:slug', { params: { slug } }), 204)
    for (const { status } of await Promise.all(sent)) assert.ok(status === 201 || status === 404)
  })
})
