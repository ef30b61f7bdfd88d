import { expect } from 'chai'
import express from 'express'
import fc from 'fast-check'
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib'
import { array, mixed, number, object, string } from 'yup'
import { Body, Query, route, router } from 'yupera'
import { describeFault } from '../../../src/input/body/json-syntax.js'
import { closeServers, JSON_TYPE, listen, MULTIPART, post, serving, URL_ENCODED } from './app.js'

describe('Body', () => {
  afterEach(closeServers)

  const Named = Body({ name: string().required() })
  const TEXT = '{"name":"Zoë"}'
  const utf8 = Buffer.from(TEXT)
  const utf16 = (text: string) => Buffer.from(text, 'utf16le')

  const spellings: [string, string, Buffer | Buffer[], string?][] = [
    ['plain UTF-8', JSON_TYPE, utf8],
    ['a byte at a time', JSON_TYPE, [...utf8].map((byte) => Buffer.of(byte))],
    ['a byte-order mark', JSON_TYPE, Buffer.from(`\uFEFF${TEXT}`)],
    ['a mark that belies its charset', `${JSON_TYPE};charset=latin1`, Buffer.from(`\uFEFF${TEXT}`)],
    ['UTF-16LE with a mark', JSON_TYPE, utf16(`\uFEFF${TEXT}`)],
    ['UTF-16BE with a mark', `${JSON_TYPE}; charset=utf-16`, utf16(`\uFEFF${TEXT}`).swap16()],
    ['UTF-16LE without a mark', JSON_TYPE, utf16(TEXT)],
    ['UTF-16BE without a mark', JSON_TYPE, utf16(TEXT).swap16()],
    ['charset=utf-8', `${JSON_TYPE}; charset=utf-8`, utf8],
    ['charset=utf8', `${JSON_TYPE}; charset=utf8`, utf8],
    ['a quoted charset in capitals', 'Application/JSON;CHARSET="UTF-8"', utf8],
    ['a stray semicolon', `${JSON_TYPE};`, utf8],
    ['Latin-1', `${JSON_TYPE}; charset=ISO-8859-1`, Buffer.from(TEXT, 'latin1')],
    ['a +json type', 'application/merge-patch+json', utf8],
    ['gzip', JSON_TYPE, gzipSync(utf8), 'gzip'],
    ['gzip, a byte at a time', JSON_TYPE, [...gzipSync(utf8)].map((b) => Buffer.of(b)), 'GZIP'],
    ['deflate', JSON_TYPE, deflateSync(utf8), 'deflate'],
    ['deflate without its header', JSON_TYPE, deflateRawSync(utf8), 'deflate'],
    ['br', JSON_TYPE, brotliCompressSync(utf8), 'br'],
    ['identity', JSON_TYPE, utf8, 'identity'],
  ]
  for (const [name, type, bytes, encoding] of spellings) {
    it(`reads the same value from ${name}`, async () => {
      const app = await serving(Named)
      const { json } = await app.post(type, bytes, encoding ? { 'content-encoding': encoding } : {})
      expect(json).to.eql({ body: { name: 'Zoë' } })
    })
  }

  it('reads the euro sign of windows-1252, and keeps a U+FFFD that was sent', async () => {
    const app = await serving(Named)
    const euro = Buffer.from('{"name":"\x80"}', 'latin1')
    expect((await app.post(`${JSON_TYPE}; charset=cp1252`, euro)).json.body.name).to.equal('€')
    expect((await app.post(JSON_TYPE, '{"name":"\uFFFD"}')).json.body.name).to.equal('\uFFFD')
  })

  for (const [schema, good, bad] of [
    [array(number().required()), [1, 2], ['x']],
    [string().min(2), 'ab', 'a'],
    [number().min(0), 0, -1],
    [number().nullable(), null, {}],
  ] as const) {
    it(`checks a top-level ${JSON.stringify(good)} against its schema`, async () => {
      const app = await serving(Body(schema))
      expect((await app.post(JSON_TYPE, JSON.stringify(good))).json).to.eql({ body: good })
      expect((await app.post(JSON_TYPE, JSON.stringify(bad))).status).to.equal(400)
    })
  }

  for (const [charset, type, bytes] of [
    ['UTF-8', JSON_TYPE, Buffer.from(TEXT, 'latin1')],
    ['UTF-8', `${JSON_TYPE}; charset=us-ascii`, Buffer.from(TEXT, 'latin1')],
    ['UTF-16LE', JSON_TYPE, utf16('{"name":"\uD800"}')],
    ['SHIFT_JIS', `${JSON_TYPE}; charset=shift_jis`, Buffer.from('{"name":"\x81"}', 'latin1')],
  ] as const) {
    it(`names ${charset} for bytes that are not valid as ${type}`, async () => {
      const { status, json, faults } = await (await serving(Named)).post(type, bytes)
      expect([status, faults]).to.eql([400, ['# encoding']])
      expect(json.detail).to.include(`not valid ${charset}`)
    })
  }

  for (const [name, bytes] of [
    ['little-endian', Buffer.from('\xff\xfe\0\0{\0\0\0}\0\0\0', 'latin1')],
    ['big-endian', Buffer.from('\0\0\0{\0\0\0}', 'latin1')],
  ] as const) {
    it(`names ${name} UTF-32, which it does not read`, async () => {
      const { status, json } = await (await serving(Named)).post(JSON_TYPE, bytes)
      expect([status, json.detail]).to.eql([
        415,
        'The charset "utf-32" is not supported. Use UTF-8.',
      ])
    })
  }

  for (const [text, fault] of [
    ['{"name":hunter2}', 'unexpected character at position 8 (line 1, column 9)'],
    ['{\n  "name": "hunter2",\n}', 'unexpected character at position 23 (line 3, column 1)'],
    ['{"name":"hunter2', 'unexpected end at position 16 (line 1, column 17)'],
    ['{"name":"hunter2"}{}', 'unexpected character at position 18 (line 1, column 19)'],
    [' ', 'unexpected end at position 1 (line 1, column 2)'],
  ] as const) {
    it(`gives the position, and no text, of the fault in ${JSON.stringify(text)}`, async () => {
      const answer = await (await serving(Named)).post(JSON_TYPE, text)
      expect([answer.status, answer.faults]).to.eql([400, ['# syntax']])
      expect(answer.json.detail).to.equal(`The body is not valid JSON: ${fault}.`)
      expect(answer.text).not.to.include('hunter2')
    })
  }

  it('finds a stray character wherever it is put between two values', () => {
    const property = fc.property(fc.json(), fc.json(), (before, after) => {
      const head = `[${before},`
      expect(describeFault(`${head}?${after}]`)).to.include(`position ${head.length} `)
    })
    fc.assert(property, { seed: 1, numRuns: 300 })
  })

  for (const [name, type, body] of [
    ['no type', undefined, undefined],
    ['a length of 0', JSON_TYPE, ''],
    ['no chunks', JSON_TYPE, []],
    ['another type and no bytes', 'text/plain', ''],
  ] as const) {
    it(`takes ${name} as no body`, async () => {
      const fields = { name: string() }
      const optional = await serving(Body(object(fields).optional()))
      const answer = await optional.post(type, body as never)
      expect([answer.status, answer.json]).to.eql([200, {}])
      const { status, faults } = await (await serving(Body(fields))).post(type, body as never)
      expect([status, faults]).to.eql([400, ['# required']])
    })
  }

  for (const type of ['text/plain', URL_ENCODED, MULTIPART, 'text/plain; a=application/json', '']) {
    it(`refuses JSON sent as "${type}", and names the type that it takes`, async () => {
      const { status, json, headers } = await (await serving(Named)).post(type, TEXT)
      expect([status, json.detail]).to.eql([415, 'The Content-Type must be application/json.'])
      expect(headers.accept).to.equal(JSON_TYPE)
      expect(headers['content-type']).to.include('application/problem+json')
    })
  }

  it('refuses a charset or a compression that it does not know', async () => {
    const app = await serving(Named)
    const charset = await app.post(`${JSON_TYPE}; charset=utf-7`, TEXT)
    expect(charset.status).to.equal(415)
    expect(charset.json.detail).to.include('"utf-7"')
    const { status, headers } = await app.post(JSON_TYPE, TEXT, { 'content-encoding': 'compress' })
    expect([status, headers['accept-encoding']]).to.eql([415, 'gzip, deflate, br'])
  })

  for (const [name, encoding, bytes] of [
    ['uncompressed', 'gzip', utf8],
    ['cut', 'gzip', gzipSync(utf8).subarray(0, -4)],
    ['cut', 'deflate', deflateSync(utf8).subarray(0, -4)],
    ['cut', 'br', brotliCompressSync(utf8).subarray(0, -4)],
  ] as const) {
    it(`refuses ${name} ${encoding}`, async () => {
      const app = await serving(Named)
      const { status, json } = await app.post(JSON_TYPE, bytes, { 'content-encoding': encoding })
      expect([status, json.detail]).to.eql([400, `The body is not valid ${encoding} data.`])
    })
  }

  it('reports its errors together with those of the query', async () => {
    const { url } = await serving([Query({ page: number() }), Named])
    const { faults } = await post(`${url}?page=x`, JSON_TYPE, '{}')
    expect(faults.map((fault) => fault.split(' ')[0])).to.eql(['#/page', '#/name'])
  })

  it('keeps 400 for what cannot be read, where a broken schema is a 422', async () => {
    const api = router(
      route
        .post('/')
        .use(Named)
        .handler(() => 'ok'),
    ).errors({ invalidStatus: 422 })
    const { url } = await listen(express().use(api))
    expect((await post(url, JSON_TYPE, '{')).status).to.equal(400)
    expect((await post(url, JSON_TYPE, '{}')).status).to.equal(422)
  })

  it('lets two steps check one body, and leaves req.body alone', async () => {
    const steps = [Body(mixed()), ({ body }) => ({ whole: body }), Named]
    const app = await serving(steps, {
      handler: ({ whole, body, req }) => ({ whole, body, untouched: req.body === undefined }),
    })
    const { json } = await app.post(JSON_TYPE, '{"name":"a","b":1}')
    expect(json).to.eql({ whole: { name: 'a', b: 1 }, body: { name: 'a' }, untouched: true })
  })
})
