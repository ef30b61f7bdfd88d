import { expect } from 'chai'
import express from 'express'
import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { array, lazy, mixed, number, object, string } from 'yup'
import { Body, file, Form } from 'yupera'
import { z } from 'zod'
import { ValueCount } from '../../../src/input/value-count.js'
import { closeServers, JSON_TYPE, MiB, multipart, MULTIPART, serving, URL_ENCODED } from './app.js'

describe('the limit on values', () => {
  afterEach(closeServers)

  const handler = () => 'read'
  const listOf = (item: string, count: number) => `[${Array(count).fill(item)}]`
  const filling = (item: string, size = MiB) =>
    listOf(item, Math.floor(size / (item.length + 1)) - 1)
  const costly = array(mixed().test(() => true))
  const AS_JSON = `Content-Type: ${JSON_TYPE}`

  for (const [name, schema] of Object.entries({
    test: costly,
    lazy: array(lazy((_) => mixed())),
    "Zod's refine": z.array(z.any().refine(() => true)),
  })) {
    it(`holds to the value under ${name}, also behind a parser`, async () => {
      for (const front of [[], [express.json()]]) {
        const app = await serving(Body(schema), { handler, front, limits: { values: 10 } })
        expect((await app.post(JSON_TYPE, listOf('{"a":[","]}', 3))).status).to.equal(200)
        const { status, json, faults } = await app.post(JSON_TYPE, listOf('{"a":1}', 5))
        expect([status, faults]).to.eql([413, ['# values']])
        expect(json.detail).to.equal('There are more values than the limit of 10.')
      }
    })
  }

  it('is the same for any JSON, as text and parsed', () => {
    const sizeOf = (value) =>
      Object.values(Object(value) === value ? value : {}).reduce((sum, one) => sum + sizeOf(one), 1)
    const property = fc.property(fc.json(), (text) => {
      const values = sizeOf(JSON.parse(text))
      for (const add of [
        (count) => count.addJson(text),
        (count) => count.addParsed(JSON.parse(text)),
      ]) {
        add(new ValueCount({ values }, 0))
        expect(() => add(new ValueCount({ values: values - 1 }, 0))).to.throw('more values')
      }
    })
    fc.assert(property, { seed: 3, numRuns: 500 })
  })

  it('does not apply to JSON under a compiled schema', async () => {
    const app = await serving(Body(array(number())), { handler, limits: { values: 10 } })
    expect((await app.post(JSON_TYPE, filling('1'))).status).to.equal(200)
  })

  for (const [item, status] of [
    ['{"id":12,"name":"Al"}', 200],
    ['[12.34,56.78]', 200],
    ['{"type":"Feature","geometry":{"type":"Point","coordinates":[1,2]},"properties":{}}', 200],
    ['1', 413],
    ['{}', 413],
  ] as const) {
    it(`answers ${status} to 1 MiB of ${item} by default`, async () => {
      const app = await serving(Body(costly), { handler })
      expect((await app.post(JSON_TYPE, filling(item))).status).to.equal(status)
    })
  }

  it('rises in step with the size limit of the router or the step, and never falls with it', async () => {
    for (const [options, limits, most] of [
      [{ limit: 2 * MiB }, {}, 131_072],
      [{}, { body: 2 * MiB }, 131_072],
      [{}, { body: MiB / 2 }, 65_536],
    ] as const) {
      const app = await serving(Body(costly, options), { handler, limits })
      const { json } = await app.post(JSON_TYPE, listOf('{}', most + 1))
      expect(json.detail).to.include(`limit of ${4 * most} (${most} objects)`)
    }
  })

  const ids = Array(20).fill(1)
  for (const [name, field, text] of [
    ['a list of numbers', array(number()), `${ids}`],
    ['a list of choices', array(string().oneOf(['1'])), `${ids}`],
    ['a list behind lazy', lazy((_) => array(number())), `${ids}`],
    ['JSON text', object({ a: array(number()) }), `{"a":[${ids}]}`],
    ['json()', array(number()).json(), `[${ids}]`],
    [
      'a list inside json()',
      object({ a: array(number()) }).json(),
      `{"a":"${ids.join('\\u002c')}"}`,
    ],
  ] as const) {
    it(`counts ${name} in a form before it is parsed or split`, async () => {
      const step = Form({ v: field })
      const encoded = `v=${encodeURIComponent(text)}`
      for (const [values, status] of [
        [30, 200],
        [15, 413],
      ]) {
        const app = await serving(step, { handler, limits: { values } })
        const front = [express.urlencoded({ extended: true })]
        const behind = await serving(step, { handler, front, limits: { values } })
        expect((await app.post(URL_ENCODED, encoded)).status).to.equal(status)
        expect((await behind.post(URL_ENCODED, encoded)).status).to.equal(status)
        expect((await app.post(MULTIPART, multipart(['name=v', text]))).status).to.equal(status)
      }
    })
  }

  it('counts text under every name that can lead to a list', async () => {
    const list = array(number())
    const fields = { ids: list, rows: array(object({ ids: list })), old: string() }
    for (const [schema, names] of [
      [fields, ['ids[]', 'ids[][]', 'ids[7]', 'rows[][ids]', 'rows[][][ids][][]']],
      [object(fields).from('old', 'ids'), ['old']],
      [object(fields).camelCase(), ['Ids']],
      [z.object({ ids: z.array(z.number()) }), ['ids[]', 'ids[][]']],
    ]) {
      const app = await serving(Form(schema), { handler, limits: { values: 15 } })
      for (const name of names) {
        expect((await app.post(URL_ENCODED, `${name}=1,2`)).status, name).to.equal(200)
        expect((await app.post(URL_ENCODED, `${name}=${ids}`)).status, name).to.equal(413)
      }
    }
  })

  it("adds up a form's fields, but not plain text or what is dropped", async () => {
    const step = Form({ ids: array(number()), csv: string() })
    const app = await serving(step, { handler, limits: { values: 30 } })
    const send = async (...names: string[]) =>
      (await app.post(MULTIPART, multipart(...names.map((name) => [`name="${name}"`, `${ids}`]))))
        .status
    expect(await send('ids', 'csv', 'other')).to.equal(200)
    expect(await send('ids', 'ids[]')).to.equal(413)
  })

  for (const [name, part] of Object.entries({
    'a JSON part': ['name=title', filling('{}', 4 * MiB), AS_JSON],
    'a JSON part in UTF-16': ['name=title', Buffer.from(filling('{}'), 'utf16le'), AS_JSON],
    'a list': ['name=ids', '1,'.repeat(2 * MiB)],
  })) {
    it(`refuses ${name} of millions of tiny values by default`, async () => {
      const app = await serving(Form({ title: string(), ids: array(number()), image: file() }))
      const sent = gzipSync(multipart(part))
      const { status, faults } = await app.post(MULTIPART, sent, { 'content-encoding': 'gzip' })
      expect([status, faults]).to.eql([413, ['# values']])
    })
  }

  it('lets through a form with 4 MiB of rows', async () => {
    const rows = filling('{"id":1234,"name":"Ada Lovelace","tags":["a"]}', 4 * MiB)
    const app = await serving(Form({ rows: array(object({ id: number() })) }), { handler })
    expect((await app.post(MULTIPART, multipart(['name=rows', rows, AS_JSON]))).status).to.equal(
      200,
    )
  })
})
