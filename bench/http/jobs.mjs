import assert from 'node:assert/strict'
import { articles, rowOf, rows, TOKEN, totalOf, visible, visibleArticle } from './data.mjs'

const order = {
  email: 'buyer@example.com',
  note: 'Leave it at the door',
  items: Array.from({ length: 20 }, (_, index) => ({
    sku: `SKU-${10000 + index}`,
    qty: 1 + (index % 9),
    price: 9.5 + index,
  })),
}

const draft = {
  text: 'I tried "npm test" on C:\\work — très bien!\n\nOne question:\tdoes it scale? 🙂',
  publishAt: '2024-06-01T08:15:30.250Z',
}

const changed = (body, changes) =>
  changes.map((change) => ({ body: JSON.stringify({ ...body, ...change }) }))

/**
 * Each job's request, with its `status` (200 by default) and its `answer`, or a word that the answer
 * `mentions`. `invalid` lists changes to the request that a validating server must refuse. A job
 * with a `token` is guarded, and takes a connection from the pool.
 */
export const jobs = {
  one: {
    path: '/users/7?view=short',
    answer: visible(rowOf(7)),
    invalid: [{ path: '/users/x?view=short' }, { path: '/users/7?view=other' }],
  },
  list: { path: '/users', answer: rows.map(visible), invalid: [] },
  post: {
    path: '/orders',
    body: JSON.stringify(order),
    answer: totalOf(order),
    invalid: changed(order, [{ email: 'buyer' }, { items: [{ ...order.items[0], qty: 0 }] }]),
  },
  feed: {
    path: '/articles?limit=20',
    token: TOKEN,
    answer: JSON.parse(JSON.stringify(articles.slice(0, 20).map(visibleArticle))),
    invalid: [{ path: '/articles?limit=0' }, { path: '/articles?limit=many' }],
  },
  comment: {
    path: '/articles/3/comments',
    token: TOKEN,
    body: JSON.stringify(draft),
    status: 201,
    answer: { id: 1, articleId: 3, author: { id: 7, name: rowOf(7).name }, ...draft },
    invalid: [
      { path: '/articles/x/comments' },
      ...changed(draft, [{ text: '' }, { publishAt: 'tomorrow' }]),
    ],
  },
  refusal: {
    path: '/orders',
    body: JSON.stringify({ ...order, items: order.items.with(-1, { ...order.items[0], qty: 0 }) }),
    status: 400,
    mentions: 'qty',
    invalid: [],
  },
}

export const headersOf = ({ body, token }) => ({
  ...(body && { 'content-type': 'application/json' }),
  ...(token && { authorization: `Bearer ${token}` }),
})

async function send(url, request) {
  const { path, body } = request
  const method = body ? 'POST' : 'GET'
  const response = await fetch(url + path, { method, body, headers: headersOf(request) })
  return { status: response.status, text: await response.text() }
}

/** Throws unless the server does all of the job's work. */
export async function verify({ name, url, ask, validates, unwrap = (body) => body }, job) {
  const what = `${name}: ${job.path}`
  const before = await ask('pool')
  const { status, text } = await send(url, job)
  assert.equal(status, job.status ?? 200, `${what} gave ${status} ${text}`)
  if (job.mentions) assert.ok(text.includes(job.mentions), `${what} gave ${text}`)
  else assert.deepEqual(unwrap(JSON.parse(text)), job.answer, what)

  if (job.token) {
    const { taken, released } = await ask('pool')
    const counts = [taken - before.taken, released - before.released]
    assert.deepEqual(counts, [1, 1], `${what} must take one connection and release it`)
    for (const token of [undefined, 'wrong']) {
      assert.equal((await send(url, { ...job, token })).status, 401, `${what} is not guarded`)
    }
  }
  for (const change of validates ? job.invalid : []) {
    // typera answers a path that is not an integer with 404.
    const { status } = await send(url, { ...job, ...change })
    assert.ok([400, 404].includes(status), `${what} gave ${status} for ${JSON.stringify(change)}`)
  }
}
