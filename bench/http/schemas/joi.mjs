import Joi from 'joi'

const integer = () => Joi.number().integer()

export function userSchemas() {
  return {
    params: Joi.object({ id: integer().required() }),
    query: Joi.object({ view: Joi.string().valid('full', 'short').default('full') }),
    User: Joi.object({
      id: integer().required(),
      name: Joi.string().required(),
      email: Joi.string().required(),
      role: Joi.string().valid('admin', 'member').required(),
      active: Joi.boolean().required(),
      score: Joi.number().required(),
    }),
  }
}

const Item = Joi.object({
  sku: Joi.string().min(1).max(32).required(),
  qty: integer().min(1).max(1000).required(),
  price: Joi.number().min(0).required(),
})
export const Order = Joi.object({
  email: Joi.string().email().required(),
  note: Joi.string().max(200),
  items: Joi.array().items(Item).min(1).required(),
})

export const Total = Joi.object({ total: Joi.number().required() })

export const listOf = (item) => Joi.array().items(item)

const Author = Joi.object({ id: integer().required(), name: Joi.string().required() }).required()

export const paging = Joi.object({ limit: integer().min(1).max(50).default(10) })
export const Article = Joi.object({
  id: integer().required(),
  title: Joi.string().required(),
  summary: Joi.string().required(),
  tags: Joi.array().items(Joi.string()).required(),
  author: Author,
  createdAt: Joi.date().required(),
  editedAt: Joi.date().allow(null).required(),
})

export const Draft = Joi.object({
  text: Joi.string().min(1).max(2000).required(),
  publishAt: Joi.date().iso().required(),
})
export const Comment = Joi.object({
  id: integer().required(),
  articleId: integer().required(),
  text: Joi.string().required(),
  author: Author,
  publishAt: Joi.date().required(),
})
