import { array, string } from 'yup'
import { route, router } from 'yupera'
import { service } from '../services.js'
import { listTags } from '../store/tags.js'

const list = route
  .get('/tags')
  .doc({
    operationId: 'listTags',
    summary: 'List the tags in use, the most used first',
    tags: ['Tags'],
  })
  .use(service('db'))
  .returns({ tags: array(string().required()).required() })
  .handler(async ({ db }) => ({ tags: await listTags(db) }))

export const tagRoutes = router(list)
