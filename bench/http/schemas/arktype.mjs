import { type } from 'arktype'

export function userSchemas() {
  return {
    params: type({ id: 'number.integer' }),
    query: type({ view: "'full' | 'short' = 'full'" }),
    User: type({
      id: 'number.integer',
      name: 'string',
      email: 'string',
      role: "'admin' | 'member'",
      active: 'boolean',
      score: 'number',
    }),
  }
}

const Item = type({
  sku: '1 <= string <= 32',
  qty: '1 <= number.integer <= 1000',
  price: 'number >= 0',
})
export const Order = type({
  email: 'string.email',
  'note?': 'string <= 200',
  items: Item.array().atLeastLength(1),
})

export const Total = type({ total: 'number' })

export const listOf = (item) => item.array()

const Author = type({ id: 'number.integer', name: 'string' })

export const paging = type({ limit: '1 <= number.integer <= 50 = 10' })
export const Article = type({
  id: 'number.integer',
  title: 'string',
  summary: 'string',
  tags: 'string[]',
  author: Author,
  createdAt: 'Date',
  editedAt: 'Date | null',
})

export const Draft = type({ text: '1 <= string <= 2000', publishAt: 'string.date.iso' })
export const Comment = type({
  id: 'number.integer',
  articleId: 'number.integer',
  text: 'string',
  author: Author,
  publishAt: 'Date',
})
