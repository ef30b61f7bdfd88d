import express from 'express'
import { array } from 'yup'
import { Body, Params, Query, route, router } from '../../../dist/index.js'
import { serve } from '../../../dist/server/index.js'
import { rowOf, rows, totalOf } from '../data.mjs'
import { Order, Total, userSchemas } from '../yup-schemas.mjs'

export function getUser(path, { params, query, User }) {
  return route
    .get(path)
    .use(Params(params))
    .use(Query(query))
    .returns(User)
    .handler(({ params }) => rowOf(params.id))
}

/** `routes` is how many the app has. Those that are measured come last. */
export async function listen({ mounted = false, routes = 3 }) {
  const schemas = userSchemas()
  const api = router(
    ...Array.from({ length: routes - 3 }, (_, n) => getUser(`/kind${n}/:id`, userSchemas())),
    route
      .post('/orders')
      .use(Body(Order))
      .returns(Total)
      .handler(({ body }) => totalOf(body)),
    route
      .get('/users')
      .returns(array(schemas.User).required())
      .handler(() => rows),
    getUser('/users/:id', schemas),
  )
  if (mounted) return express().use(api).listen(0, '127.0.0.1')
  return (await serve(api, { port: 0, host: '127.0.0.1', logger: false })).server
}
