import { array, boolean, number, object, string } from 'yup'

/** Made anew on each call, so that the time it takes can be measured. */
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
