import * as v from 'valibot'

const integer = (...rules) => v.pipe(v.number(), v.integer(), ...rules)
const integerText = (...rules) => v.pipe(v.string(), v.toNumber(), v.integer(), ...rules)
const text = (min, max) => v.pipe(v.string(), v.minLength(min), v.maxLength(max))

export function userSchemas() {
  return {
    params: v.object({ id: integerText() }),
    query: v.object({ view: v.optional(v.picklist(['full', 'short']), 'full') }),
    User: v.object({
      id: integer(),
      name: v.string(),
      email: v.string(),
      role: v.picklist(['admin', 'member']),
      active: v.boolean(),
      score: v.number(),
    }),
  }
}

const Item = v.object({
  sku: text(1, 32),
  qty: integer(v.minValue(1), v.maxValue(1000)),
  price: v.pipe(v.number(), v.minValue(0)),
})
export const Order = v.object({
  email: v.pipe(v.string(), v.email()),
  note: v.optional(v.pipe(v.string(), v.maxLength(200))),
  items: v.pipe(v.array(Item), v.minLength(1)),
})

export const Total = v.object({ total: v.number() })

export const listOf = (item) => v.array(item)

const Author = v.object({ id: integer(), name: v.string() })

export const paging = v.object({
  limit: v.optional(integerText(v.minValue(1), v.maxValue(50)), '10'),
})
export const Article = v.object({
  id: integer(),
  title: v.string(),
  summary: v.string(),
  tags: v.array(v.string()),
  author: Author,
  createdAt: v.date(),
  editedAt: v.nullable(v.date()),
})

export const Draft = v.object({
  text: text(1, 2000),
  publishAt: v.pipe(v.string(), v.isoTimestamp()),
})
export const Comment = v.object({
  id: integer(),
  articleId: integer(),
  text: v.string(),
  author: Author,
  publishAt: v.date(),
})
