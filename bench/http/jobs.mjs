import assert from 'node:assert/strict'
import { rowOf, rows, totalOf, visible } from './data.mjs'

const order = {
  email: 'buyer@example.com',
  note: 'Leave it at the door',
  items: Array.from({ length: 20 }, (_, index) => ({
    sku: `SKU-${10000 + index}`,
    qty: 1 + (index % 9),
    price: 9.5 + index,
  })),
}

/** Each job's request, its right answer, and requests that a validating server must refuse. */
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
    invalid: [{ email: 'buyer' }, { items: [{ ...order.items[0], qty: 0 }] }].map((change) => ({
      path: '/orders',
      body: JSON.stringify({ ...order, ...change }),
    })),
  },
}

function send(url, { path, body }) {
  const post = { method: 'POST', body, headers: { 'content-type': 'application/json' } }
  return fetch(url + path, body && post)
}

export async function verify({ name, url, validates, unwrap = (body) => body }, job) {
  const response = await send(url, job)
  assert.equal(response.status, 200, `${name}: ${job.path}`)
  assert.deepEqual(unwrap(await response.json()), job.answer, `${name}: ${job.path}`)
  for (const request of validates ? job.invalid : []) {
    const refusal = await send(url, request)
    await refusal.arrayBuffer()
    // typera answers a path that is not an integer with 404.
    assert.ok([400, 404].includes(refusal.status), `${name} accepts a bad ${request.path}`)
  }
}
