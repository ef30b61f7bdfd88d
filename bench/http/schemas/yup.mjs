import { array, boolean, date, number, object, string } from 'yup'

// Each file in this folder says the same in its own library.

/** Made anew on each call, for apps of many routes. */
export function userSchemas() {
  return {
    params: object({ id: number().integer().required() }),
    query: object({ view: string().oneOf(['full', 'short']).default('full') }),
    User: object({
      id: number().integer().required(),
      name: string().required(),
      email: string().required(),
      role: string().oneOf(['admin', 'member']).required(),
      active: boolean().required(),
      score: number().required(),
    }),
  }
}

export const Order = object({
  email: string().email().required(),
  note: string().max(200),
  items: array(
    object({
      sku: string().min(1).max(32).required(),
      qty: number().integer().min(1).max(1000).required(),
      price: number().min(0).required(),
    }),
  )
    .min(1)
    .required(),
})

export const Total = object({ total: number().required() })

export const listOf = (item) => array(item).required()

const Author = object({ id: number().integer().required(), name: string().required() }).required()

export const paging = object({ limit: number().integer().min(1).max(50).default(10) })
export const Article = object({
  id: number().integer().required(),
  title: string().required(),
  summary: string().required(),
  tags: array(string().required()).required(),
  author: Author,
  createdAt: date().required(),
  editedAt: date().nullable().defined(),
})

export const Draft = object({
  text: string().min(1).max(2000).required(),
  publishAt: date().required(),
})
export const Comment = object({
  id: number().integer().required(),
  articleId: number().integer().required(),
  text: string().required(),
  author: Author,
  publishAt: date().required(),
})
