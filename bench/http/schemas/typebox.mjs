import Type from 'typebox'

const moment = Type.String({ format: 'date-time' })

export function userSchemas() {
  return {
    params: Type.Object({ id: Type.Integer() }),
    query: Type.Object({ view: Type.Enum(['full', 'short'], { default: 'full' }) }),
    User: Type.Object({
      id: Type.Integer(),
      name: Type.String(),
      email: Type.String(),
      role: Type.Enum(['admin', 'member']),
      active: Type.Boolean(),
      score: Type.Number(),
    }),
  }
}

const Item = Type.Object({
  sku: Type.String({ minLength: 1, maxLength: 32 }),
  qty: Type.Integer({ minimum: 1, maximum: 1000 }),
  price: Type.Number({ minimum: 0 }),
})
export const Order = Type.Object({
  email: Type.String({ format: 'email' }),
  note: Type.Optional(Type.String({ maxLength: 200 })),
  items: Type.Array(Item, { minItems: 1 }),
})

export const Total = Type.Object({ total: Type.Number() })

export const listOf = (item) => Type.Array(item)

const Author = Type.Object({ id: Type.Integer(), name: Type.String() })

export const paging = Type.Object({ limit: Type.Integer({ minimum: 1, maximum: 50, default: 10 }) })
export const Article = Type.Object({
  id: Type.Integer(),
  title: Type.String(),
  summary: Type.String(),
  tags: Type.Array(Type.String()),
  author: Author,
  createdAt: moment,
  editedAt: Type.Union([moment, Type.Null()]),
})

export const Draft = Type.Object({
  text: Type.String({ minLength: 1, maxLength: 2000 }),
  publishAt: moment,
})
export const Comment = Type.Object({
  id: Type.Integer(),
  articleId: Type.Integer(),
  text: Type.String(),
  author: Author,
  publishAt: moment,
})
