import { number } from 'yup'
import { Query, reply, route, router } from 'yupera'

const divide = route
  .get('/divide')
  .doc({ summary: 'Divide one number by another', tags: ['divide'] })
  .use(Query({ dividend: number().required(), divisor: number().notOneOf([0]).required() }))
  .returns(number().required())
  .returns(422)
  .handler(({ query }) => {
    const quotient = query.dividend / query.divisor
    return Number.isFinite(quotient)
      ? quotient
      : reply.unprocessableContent('The result is too large.')
  })

export const api = router(divide)
