import { expect } from 'chai'
import express from 'express'
import { gzipSync } from 'node:zlib'
import { array, mixed, number, object, string } from 'yup'
import { Body, BodyStream, file, Form, fromExpress, RawBody } from 'yupera'
import { closeServers, JSON_TYPE, multipart, MULTIPART, serving, URL_ENCODED } from './app.js'

describe('bodies behind the parsers of Express', () => {
  afterEach(closeServers)

  const fields = {
    name: string().required(),
    tags: array(number()),
    home: object({ zip: number() }).optional(),
  }
  const body = { name: 'Zoë', tags: [1, 2], home: { zip: 3 } }
  const JSON_TEXT = JSON.stringify({ ...body, extra: 1 })
  const FORM_TEXT = 'name=Zo%C3%AB&tags[]=1&tags[]=2&home[zip]=3&extra=1'
  const later = (_req, _res, next) => setImmediate(next)

  const fronts = {
    nothing: [],
    'middleware that waits': [later],
    'middleware that pauses the request': [(req, _res, next) => (req.pause(), setImmediate(next))],
    'json()': [express.json()],
    'json() and simple urlencoded()': [express.json(), express.urlencoded({ extended: false })],
    'json(), extended urlencoded() and a wait': [
      express.json(),
      express.urlencoded({ extended: true }),
      later,
    ],
    'raw()': [express.raw({ type: '*/*' })],
    'text()': [express.text({ type: [JSON_TYPE, URL_ENCODED] })],
  }

  for (const [name, front] of Object.entries(fronts)) {
    describe(`behind ${name}`, () => {
      for (const [step, type, text, wrong, other] of [
        [Body, JSON_TYPE, JSON_TEXT, '{"name":"a","tags":["x"]}', [URL_ENCODED, FORM_TEXT]],
        [Form, URL_ENCODED, FORM_TEXT, 'name=a&tags=x', [JSON_TYPE, JSON_TEXT]],
      ] as const) {
        it(`${step.name} reads, strips and checks its body`, async () => {
          const app = await serving(step(fields), { front })
          const gzip = { 'content-encoding': 'gzip' }
          expect((await app.post(type, text)).json).to.eql({ body })
          expect((await app.post(type, [text])).json).to.eql({ body })
          expect((await app.post(type, gzipSync(text), gzip)).json).to.eql({ body })
          expect((await app.post(type, wrong)).json.errors[0].pointer).to.equal('#/tags/0')
          expect((await app.post(other[0], other[1])).status).to.equal(415)
          expect((await app.post(undefined)).faults).to.eql(['# required'])
        })

        it(`${step.name} holds to its limits`, async () => {
          const small = await serving(step(fields, { limit: 10 }), { front })
          expect((await small.post(type, text)).status).to.equal(413)
          const flat = await serving(step(fields), { front, limits: { depth: 1 } })
          expect((await flat.post(type, text)).faults).to.eql(['# depth'])
        })
      }

      it('an optional Body stays absent', async () => {
        const app = await serving(Body(object(fields).optional()), { front })
        for (const empty of ['', []]) {
          const { status, json } = await app.post(JSON_TYPE, empty)
          expect([status, json]).to.eql([200, {}])
        }
      })

      it('Form counts its fields', async () => {
        const app = await serving(Form({ a: mixed() }), { front, limits: { fields: 2 } })
        for (const text of ['a=1&a=2&a=3', 'a[x]=1&a[y]=2&a[z]=3']) {
          expect((await app.post(URL_ENCODED, text)).faults).to.eql(['# fields'])
          expect((await app.post(URL_ENCODED, text.replace(/&[^&]*$/, ''))).status).to.equal(200)
        }
      })

      it('a file, raw bytes and a stream arrive', async () => {
        const upload = await serving(Form({ doc: file() }), { front })
        const { json } = await upload.post(MULTIPART, multipart(['name=doc; filename=a', 'abc']))
        expect(json.body.doc.content).to.equal('abc')
        const raw = await serving(RawBody(), { front })
        expect((await raw.post('a/b', 'abc')).json).to.eql({ raw: 'abc' })
        const stream = await serving(BodyStream(), { front })
        expect((await stream.post('a/b', 'abc')).json).to.eql({ stream: 'abc' })
      })
    })
  }

  it('does not parse again a string that a JSON parser has left', async () => {
    const app = await serving(Body(string()), { front: [express.json({ strict: false })] })
    expect((await app.post(JSON_TYPE, '"[1]"')).json).to.eql({ body: '[1]' })
  })

  it('takes the result of a parser that runs as a step', async () => {
    const app = await serving([fromExpress(express.json()), Body(fields)])
    expect((await app.post(JSON_TYPE, JSON_TEXT)).json).to.eql({ body })
  })

  const drain = (req, _res, next) => req.on('end', next).resume()
  for (const [name, step, front] of [
    ['RawBody behind json()', RawBody(), express.json()],
    ['BodyStream behind json()', BodyStream(), express.json()],
    ['Body behind middleware that drops the bytes', Body(fields), drain],
  ] as const) {
    it(`${name} is a 500 whose log says how to fix it`, async () => {
      const app = await serving(step, { front: [front] })
      const { status, text } = await app.post(JSON_TYPE, JSON_TEXT)
      expect(status).to.equal(500)
      expect(text).not.to.include('express')
      expect(app.errors).to.have.length(1)
      expect(app.errors[0]).to.include('Mount this router before')
    })
  }

  it('RawBody finds the bytes that a verify hook has kept, and holds them to its limit', async () => {
    const verify = (req, _res, bytes) => void (req.rawBody = bytes)
    const steps = [RawBody({ limit: 20 }), Body(fields)]
    const app = await serving(steps, { front: [express.json({ verify })] })
    const { json } = await app.post(JSON_TYPE, '{ "name": "a" }')
    expect(json).to.eql({ raw: '{ "name": "a" }', body: { name: 'a' } })
    expect((await app.post(JSON_TYPE, [JSON_TEXT])).status).to.equal(413)
  })
})
