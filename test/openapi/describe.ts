import express from 'express'
import request from 'supertest'
import { router } from 'yupera'
import { openapi } from 'yupera/openapi'
import { assertValidDocument, replyCheckerFor } from '../support/openapi.js'

export const info = { title: 'Shop', version: '1.0.0' }
export const to = (name: string) => ({ $ref: `#/components/schemas/${name}` })
export const PROBLEM = { 'application/problem+json': { schema: to('Problem') } }
export const nothing = () => undefined

/** The valid document of some routes, its first operation, and a way to hold replies against it. */
export async function described(...items: Parameters<typeof router>) {
  const api = router(...items).logger(false)
  const document = openapi(api, info)
  await assertValidDocument(document)
  const [path, methods] = Object.entries(document.paths)[0]!
  const [method, operation] = Object.entries(methods)[0]!
  const check = replyCheckerFor(document, method, path)

  /** Calls the first operation, and fails unless the document describes the reply. */
  async function call(url = path, prepare = (req: request.Test) => req) {
    const res = await prepare(request(express().use(api))[method as 'get'](url))
    check(res)
    return res
  }
  return { document, operation, call }
}
