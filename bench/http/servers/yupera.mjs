import {
  Bearer,
  Body,
  Params,
  Query,
  reply,
  route,
  router,
  services,
  step,
} from '../../../dist/index.js'
import { pool, rowOf, rows, totalOf, userOf } from '../data.mjs'

const service = services({
  user: step
    .use(Bearer())
    .returns(401)
    .provide(async ({ token }) => (await userOf(token)) ?? reply.unauthorized()),
  async db({ defer }) {
    const db = await pool.connect()
    defer(() => db.release())
    return db
  },
})

const asItIs = (schema) => schema

export function getUser(path, { params, query, User }, adapt = asItIs) {
  return route
    .get(path)
    .use(Params(adapt(params)))
    .use(Query(adapt(query)))
    .returns(adapt(User))
    .handler(({ params }) => rowOf(params.id))
}

/** The routes that are measured come last, after `moreRoutes` others. */
export async function listen({ library = 'yup', mounted = false, moreRoutes = 0 }) {
  const { userSchemas, listOf, Order, Total, paging, Article, Draft, Comment } = await import(
    `../schemas/${library}.mjs`
  )
  const adapt =
    library === 'typebox' ? (await import('../../../dist/typebox.js')).fromTypeBox : asItIs
  const schemas = userSchemas()
  const api = router(
    ...Array.from({ length: moreRoutes }, (_, n) => getUser(`/kind${n}/:id`, userSchemas(), adapt)),
    route
      .get('/articles')
      .use(service('user'))
      .use(Query(adapt(paging)))
      .use(service('db'))
      .returns(adapt(listOf(Article)))
      .handler(({ query, db }) => db.articles(query.limit)),
    route
      .post('/articles/:id/comments')
      .use(service('user'))
      .use(Params(adapt(schemas.params)))
      .use(Body(adapt(Draft)))
      .use(service('db'))
      .returns(201, adapt(Comment))
      .handler(({ params, user, body, db }) => db.addComment(params.id, user, body)),
    route
      .post('/orders')
      .use(Body(adapt(Order)))
      .returns(adapt(Total))
      .handler(({ body }) => totalOf(body)),
    route
      .get('/users')
      .returns(adapt(listOf(schemas.User)))
      .handler(() => rows),
    getUser('/users/:id', schemas, adapt),
  )
  if (mounted) return (await import('express')).default().use(api).listen(0, '127.0.0.1')
  const { serve } = await import('../../../dist/server/index.js')
  return (await serve(api, { port: 0, host: '127.0.0.1', logger: false })).server
}
