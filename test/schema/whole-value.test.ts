import { expect } from 'chai'
import express from 'express'
import request from 'supertest'
import { array, lazy, number, object, string, tuple } from 'yup'
import { Body, file, Form, route, router } from 'yupera'
import { openapi } from 'yupera/openapi'
import { z } from 'zod'
import { headers } from './app.js'

describe('a request with no body', () => {
  const Page = object({ size: number().required() })

  // prettier-ignore
  const cases = [
    ['an optional object with a default', Page.optional().default({ size: 1 }), { size: 1 }],
    ['a computed default', Page.default(() => ({ size: 1 })), { size: 1 }],
    ['a default behind lazy', lazy(() => Page.default({ size: 1 })), { size: 1 }],
    ["another library's default", z.object({ size: z.number() }).default({ size: 1 }), { size: 1 }],
    ['a default that breaks its schema', Page.default({})],
    ['defaults of fields alone', object({ size: number().default(1) })],
    ['defaults of fields behind lazy', lazy(() => object({ size: number().default(1) }))],
  ]

  for (const [name, schema, expected] of cases) {
    it(`is ${expected ? 'served' : 'refused'} for ${name}, as the document says`, async () => {
      for (const step of [Body, Form]) {
        const api = router(
          route
            .post('/')
            .use(step(schema))
            .handler(({ body }) => body),
        )
        const { status, body } = await request(express().use(api)).post('/')
        expect(status).to.equal(expected ? 200 : 400)
        if (expected) expect(body).to.deep.equal(expected)
        const { paths } = openapi(api, { title: 'Pages', version: '1' })
        expect(paths['/'].post.requestBody.required).to.equal(!expected)
      }
    })
  }
})

describe('Body with a file', () => {
  for (const [named, schema] of [
    ['"f"', { f: file() }],
    ['"post.images"', { post: object({ images: array(file().required()) }) }],
    ['"pair.1"', { pair: tuple([string(), file()]) }],
    ['its schema', file()],
  ]) {
    it(`throws when built, and names ${named} and Form`, () => {
      expect(() => Body(schema)).to.throw(TypeError, `${named} is one. Use Form()`)
    })
  }
})

describe('headers whose names are not declared at the top', () => {
  const key = string().required()

  // prettier-ignore
  const cases = [
    ['lazy', lazy(() => object({ 'X-Api-Key': key })), { 'X-Api-Key': 'k' }],
    ["lazy's argument", lazy((sent) => object({ mode: string().default(sent['X-Mode']) })), { mode: 'm' }],
    ['when', object().when('$none', (_, s) => s.shape({ 'X-Api-Key': key })), { 'X-Api-Key': 'k' }],
    ['from(), twice', object({ key, mode: key }).from('X-Api-Key', 'key').from('X-MODE', 'mode'), { key: 'k', mode: 'm' }],
    ['from() of a declared name', object({ 'X-Api-Key': key, key }).from('x-api-key', 'key', true), { 'X-Api-Key': 'k', key: 'k' }],
    ['from() in lazy', lazy(() => object({ key, 'X-Mode': key }).from('X-Api-Key', 'key')), { key: 'k', 'X-Mode': 'm' }],
    ['camelCase()', object({ xApiKey: key }).camelCase(), { xApiKey: 'k' }],
  ]
  const sent = { 'X-API-KEY': 'k', 'x-mode': 'm' }

  for (const [name, schema, expected] of cases) {
    it(`are found in any letter case through ${name}`, async () => {
      // Enough times for an object to be compiled.
      for (let use = 0; use < 6; use++) {
        expect((await headers(schema, sent)).value).to.deep.equal(expected)
      }
    })
  }

  it('reach the handler as a plain object', async () => {
    expect(structuredClone((await headers(object(), sent)).value)).to.include({ 'x-mode': 'm' })
  })
})
