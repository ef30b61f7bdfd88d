import { expect } from 'chai'
import express from 'express'
import request from 'supertest'
import { array, boolean, date, lazy, mixed, number, object, string, tuple } from 'yup'
import { Query, route, router } from 'yupera'
import { readerOf } from '../../../src/schema/codec.js'
import { JsonPart } from '../../../src/schema/contract.js'
import { headers, query } from '../app.js'
import { DEPTHS } from '../yup/depths.js'

/** Sends the field `v` of a query at each depth. Brackets can nest it in an array or a tuple too. */
async function* atEachDepth(v, search: string) {
  for (const { depth, nest, pointer, pick } of DEPTHS) {
    const nested = search.replace(/(^|&)v/g, `$1w[${pointer.slice(2)}][v]`)
    const rest = depth === 'a tuple' ? '&w[1]=1' : ''
    const { value, faults } = await query({ w: nest(object({ v })) }, nested + rest)
    yield { depth, faults, clean: value && pick(value.w).v, pointer: `#/w${pointer.slice(1)}` }
  }
}

describe('reading a query', () => {
  const many = Array.from({ length: 150 }, (_, index) => `t${index}`)

  // prettier-ignore
  const accepted = [
    ...['v=a', 'v[]=a', 'v[0]=a'].map((search) => [array(string()), search, ['a']]),
    ...['v=a&v=b', 'v[]=a&v[]=b', 'v[1]=b&v[0]=a', 'v[5]=a&v[1000]=b'].map((search) => [array(string()), search, ['a', 'b']]),
    [array(string()), many.map((tag, index) => `v[${index}]=${tag}`).join('&'), many],
    [array(string()), 'v=a,b', ['a,b']],
    [array(string()).strict(), 'v=a', ['a']],
    [array(), 'v=a', ['a']],
    [array(number()), 'v=1,2,3', [1, 2, 3]],
    [array(number()), 'v=1,2&v=3', [1, 2, 3]],
    [array(lazy(() => number())), 'v=1,2', [1, 2]],
    [array(lazy(() => lazy(() => number()))).default([7]), 'v=', [7]],
    [tuple([lazy(() => number()), number()]), 'v=1,2', [1, 2]],
    [array(lazy(() => string())), 'v=1,2', ['1,2']],
    [number().strict(), 'v=5', 5],
    [object({ on: boolean(), at: date(), ids: array(number()) }).strict(), 'v[on]=yes&v[at]=2024-05-01&v[ids]=1,2', { on: true, at: new Date('2024-05-01'), ids: [1, 2] }],
    [array(number()).default([7]), 'v=', [7]],
    [array(number()).ensure(), 'v=1,2', [1, 2]],
    [array(number()).ensure(), 'v=', []],
    [array(string()).compact(), 'v=a', ['a']],
    [array(number()).json(), 'v=[1,2]', [1, 2]],
    [tuple([number(), number()]), 'v=1.5,2', [1.5, 2]],
    [array(object({ n: number() })), 'v[0][n]=1&v[1][n]=2&v[1][x]=3', [{ n: 1 }, { n: 2 }]],
    [object({ age: number() }), 'v[age]=3&v[admin]=1', { age: 3 }],
    [object({ ids: lazy(() => array(number())) }), 'v[ids]=1,2', { ids: [1, 2] }],
    [number().default(1), 'v=', 1],
    [boolean().default(true), 'v=', true],
    [date(), 'v=', undefined],
    [number().transform((n) => n * 2).default(1), 'v=', 1],
    [string().default('x'), 'v=', ''],
    ...['TRUE', 'on', 'yes', '1'].map((word) => [boolean(), `v=${word}`, true]),
    ...['False', 'off', 'no', '0'].map((word) => [boolean(), `v=${word}`, false]),
    [date(), 'v=2024-05-01T10:00:00+02:00', new Date('2024-05-01T08:00Z')],
    [date(), 'v=2024-05-01+10:00', new Date('2024-05-01T10:00Z')],
    [string().datetime({ allowOffset: true }), 'v=2024-05-01T10:00:00+02:00', '2024-05-01T10:00:00+02:00'],
    [number().nullable().transform((n, sent) => (sent === '' ? null : n)), 'v=', null],
    [array(string()).transform((v) => (typeof v === 'string' ? v.split('|') : v)), 'v=a|b', ['a', 'b']],
    [array(string()).transform((v) => v.map((tag) => `#${tag}`)), 'v=a', ['#a']],
    [array(number().transform((_, sent) => Number(sent.replace(',', '.')))), 'v=1,5', [1.5]],
  ]

  for (const [v, search, expected] of accepted) {
    it(`reads ${search.slice(0, 40)} for ${v.type} as ${JSON.stringify(expected)?.slice(0, 40)}`, async () => {
      const { value, errors } = await query({ v }, search)
      expect(errors).to.deep.equal([])
      expect(value.v).to.deep.equal(expected)
      for await (const { depth, faults, clean } of atEachDepth(v, search)) {
        expect([faults, clean], depth).to.deep.equal([[], expected])
      }
    })
  }

  for (const [v, search, fault] of [
    [string(), 'v=a&v=b', '#/v typeError'],
    [string(), 'v[toString]=1', '#/v typeError'],
    [number(), 'v=1&v=2', '#/v typeError'],
    [number(), 'v=1,5', '#/v typeError'],
    [number(), 'v=+1+2', '#/v typeError'],
    [number().required(), 'v=', '#/v optionality'],
    [number().strict(), 'v=x', '#/v typeError'],
    [number().strict().integer().round(), 'v=1.5', '#/v integer'],
    [object().json(), `v={"a":${'['.repeat(2000)}${']'.repeat(2000)}}`, '#/v depth'],
    [boolean(), 'v=maybe', '#/v typeError'],
    [date(), 'v=Wed,+01+May+2024+10:00:00+GMT', '#/v typeError'],
    [array(number()), 'v=1,x', '#/v/1 typeError'],
    [array(string()), 'v[a]=1', '#/v typeError'],
    [object({ a: string() }), 'v=1', '#/v typeError'],
  ]) {
    it(`refuses ${search.slice(0, 40)} for ${v.type}`, async () => {
      expect((await query({ v }, search)).faults).to.deep.equal([fault])
      for await (const { depth, faults, pointer } of atEachDepth(v, search)) {
        expect(faults, depth).to.deep.equal([pointer + fault.slice(1)])
      }
    })
  }

  it('drops inherited names, and changes no prototype', async () => {
    const search = 'a=1&constructor[prototype][x]=1&__proto__[x]=1&toString=1'
    expect((await query({ a: number() }, search)).value).to.deep.equal({ a: 1 })
    expect({}).not.to.have.property('x')
  })

  it('refuses bytes that are not UTF-8, and keeps a stray %', async () => {
    expect((await query({ v: string() }, 'v=%E9')).faults).to.deep.equal(['#/v encoding'])
    expect((await query({ v: string() }, 'v=5%+%C3%A9')).value).to.deep.equal({ v: '5% é' })
  })

  for (const [code, limit, searchOf] of [
    ['fields', 1000, (count) => Array(count).fill('v=1').join('&')],
    ['depth', 64, (count) => `v${'[a]'.repeat(count - 1)}=1`],
  ]) {
    it(`names the ${code} limit of ${limit} only past it`, async () => {
      expect((await query({ v: mixed() }, searchOf(limit))).status).to.equal(204)
      const { faults, errors } = await query({ v: mixed() }, searchOf(limit + 1))
      expect(faults).to.deep.equal([`# ${code}`])
      expect(errors[0].detail).to.include(`limit of ${limit}`)
    })
  }

  for (const parser of [false, 'simple', 'extended', () => ({ filter: 'other' })]) {
    it(`gives the same under the query parser ${parser}`, async () => {
      const echo = route
        .get('/')
        .use(Query({ filter: object({ ids: array(number()) }) }))
        .handler(({ query }) => query)
      const app = express().set('query parser', parser).use(router(echo))
      await request(app)
        .get('/?filter[ids][]=1')
        .expect(200, { filter: { ids: [1] } })
    })
  }
})

describe('reading headers', () => {
  const instant = new Date('1994-11-06T08:49:37Z')
  for (const [v, sent, expected] of [
    [date(), 'Sun, 06 Nov 1994 08:49:37 GMT', instant],
    [date(), 'Sunday, 06-Nov-94 08:49:37 GMT', instant],
    [date(), 'Sun Nov  6 08:49:37 1994', instant],
    [date(), '1994-11-06T09:49:37+01:00', instant],
    [array(date()), 'Sun, 06 Nov 1994 08:49:37 GMT', [instant]],
    [array(string()), 'a, b,,c', ['a', 'b', 'c']],
    [array(string()), 'W/"a,\\"b", "c"', ['W/"a,\\"b"', '"c"']],
    [array(number()), '1, 2', [1, 2]],
    [string(), 'a, b', 'a, b'],
  ]) {
    it(`reads ${sent} for ${v.type}`, async () => {
      for (const field of [v, lazy(() => v), mixed().when('other', () => v)]) {
        const { value } = await headers({ 'X-Value': field }, { 'x-VALUE': sent })
        expect(value).to.deep.equal({ 'X-Value': expected })
      }
    })
  }

  it('refuses an HTTP date that does not exist', async () => {
    const { faults } = await headers({ since: date() }, { since: 'Sat, 31 Feb 2024 00:00:00 GMT' })
    expect(faults).to.deep.equal(['#/since typeError'])
  })
})

describe('reading the leaves of a form', () => {
  const file = new File(['a'], 'a.txt')
  const read = (v, sent) => readerOf({ v }, 'form')({ v: sent })

  it('reads a JSON part by the rules of JSON', () => {
    const Meta = object({ on: boolean(), tags: array(string()) })
    expect(read(Meta, new JsonPart({ on: true, x: 1 }))).to.deep.equal({ v: { on: true } })
    const { issues } = read(Meta, new JsonPart({ on: 'on', tags: 'a' }))
    expect(issues.map(({ pointer }) => pointer)).to.deep.equal(['#/v/on', '#/v/tags'])
  })

  it('takes JSON parts for a list, or for its items', () => {
    const List = array(object({ n: number() }))
    for (const sent of [
      new JsonPart([{ n: 1 }]),
      new JsonPart({ n: 1 }),
      [new JsonPart({ n: 1 })],
    ]) {
      expect(read(List, sent)).to.deep.equal({ v: [{ n: 1 }] })
    }
  })

  it('unwraps JSON parts inside kept content', () => {
    expect(read(mixed(), { a: [new JsonPart({ n: 1 })] })).to.deep.equal({ v: { a: [{ n: 1 }] } })
  })

  it('passes a file through mixed() untouched', () => {
    expect(read(mixed(), file).v).to.equal(file)
    expect(read(array(mixed()), file).v[0]).to.equal(file)
  })

  for (const schema of [string(), number(), object(), object({ name: string() })]) {
    it(`refuses a file for ${schema.type}`, () => {
      expect(read(schema, file)).to.have.nested.property('issues[0].code', 'typeError')
    })
  }
})
