import { object, string } from 'yup'
import { day, decimal, file, literal, variant } from 'yupera/yup'

export const Claim = object({
  spent: day().required(),
  proof: variant('kind', [
    object({ kind: literal('receipt'), scan: file().maxSize(100).types(['image/*']).required() }),
    object({ kind: literal('word'), amount: decimal({ scale: 2 }).required(), why: string() }),
  ]),
})
