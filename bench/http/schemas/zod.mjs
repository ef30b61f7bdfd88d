// The name `zod` is taken by the older version that express-zod-api needs.
import { z } from 'zod-newest'

export function userSchemas() {
  return {
    params: z.object({ id: z.coerce.number().int() }),
    query: z.object({ view: z.enum(['full', 'short']).default('full') }),
    User: z.object({
      id: z.int(),
      name: z.string(),
      email: z.string(),
      role: z.enum(['admin', 'member']),
      active: z.boolean(),
      score: z.number(),
    }),
  }
}

const Item = z.object({
  sku: z.string().min(1).max(32),
  qty: z.int().min(1).max(1000),
  price: z.number().min(0),
})
export const Order = z.object({
  email: z.email(),
  note: z.string().max(200).optional(),
  items: z.array(Item).min(1),
})

export const Total = z.object({ total: z.number() })

export const listOf = (item) => z.array(item)

const Author = z.object({ id: z.int(), name: z.string() })

export const paging = z.object({ limit: z.coerce.number().int().min(1).max(50).default(10) })
export const Article = z.object({
  id: z.int(),
  title: z.string(),
  summary: z.string(),
  tags: z.array(z.string()),
  author: Author,
  createdAt: z.date(),
  editedAt: z.date().nullable(),
})

export const Draft = z.object({ text: z.string().min(1).max(2000), publishAt: z.iso.datetime() })
export const Comment = z.object({
  id: z.int(),
  articleId: z.int(),
  text: z.string(),
  author: Author,
  publishAt: z.date(),
})
