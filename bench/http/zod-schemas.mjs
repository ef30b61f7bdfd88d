import { z } from 'zod'

export const params = z.object({ id: z.coerce.number().int() })
export const query = z.object({ view: z.enum(['full', 'short']).default('full') })

export const User = z.object({
  id: z.int(),
  name: z.string(),
  email: z.string(),
  role: z.enum(['admin', 'member']),
  active: z.boolean(),
  score: z.number(),
})
export const Users = z.array(User)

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
