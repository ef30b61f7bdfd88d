import { expect } from 'chai'
import express from 'express'
import fc from 'fast-check'
import { array, boolean, date, lazy, mixed, number, object, string } from 'yup'
import {
  Body,
  Cookies,
  file,
  Form,
  Headers,
  Params,
  Query,
  RawBody,
  reply,
  route,
  router,
} from 'yupera'
import { z } from 'zod'
import { LIBRARIES } from '../support/libraries.js'
import { objectSamples, samples } from '../support/schemas.js'
import { passing } from './run.js'

/** What a handler got from a step, in a run that found nothing. */
async function received(step, options?, path = '/') {
  const seen = []
  const record = route
    .post(path)
    .use(step)
    .returns(204)
    .handler(({ body, form, query, params, headers, cookies, raw }) => {
      seen.push(body ?? form ?? query ?? headers ?? cookies ?? raw ?? params)
    })
  const report = await passing(router(record), options)
  return Object.assign(seen, { report, of: (key) => seen.map((one) => one[key]) })
}

function acceptedShare({ routes }) {
  const sum = (key) => routes.reduce((total, one) => total + one[key], 0)
  return sum('succeeded') / sum('requests')
}

describe('the requests of checkApi', () => {
  it('start with the examples', async () => {
    const zone = string()
      .required()
      .meta({ examples: ['Europe/Oslo', 'Asia/Tokyo'] })
    const seen = await received(Body({ zone }))
    expect(seen.of('zone').slice(0, 2)).to.deep.equal(['Europe/Oslo', 'Asia/Tokyo'])
  })

  it('keep to an example in the other fields, if a rule accepts nothing else', async () => {
    const zone = string()
      .required()
      .test((value) => value === 'UTC')
      .meta({ example: 'UTC' })
    const seen = await received(Body({ zone, count: number().max(9) }), { runs: 0 })
    expect(seen.of('count')).to.include.members([9, 0, -1])
  })

  it('hold the boundaries of each kind of value', async () => {
    const seen = await received(
      Body({
        text: string().nullable(),
        code: string().min(2).max(40),
        count: number().integer(),
        share: number().moreThan(0).max(0.75),
        flag: boolean(),
        role: string().oneOf(['a', 'b', 'c']),
        at: date(),
        tags: array(string().required()).max(7),
        order: object({ items: array(object({ qty: number().min(5).required() })) }),
      }),
      { runs: 0 },
    )
    expect(seen.of('text')).to.include.members(['', undefined, null, 'a\0b', '😀'])
    expect(seen.of('code').map((code) => code?.length)).to.include.members([2, 40])
    expect(seen.of('count')).to.include.members([0, -1, 2 ** 31, Number.MAX_SAFE_INTEGER])
    expect(seen.of('share')).to.include.members([0.75, 1e-9])
    expect(seen.of('flag')).to.include.members([true, false])
    expect(seen.of('role')).to.include.members(['a', 'b', 'c'])
    expect(seen.of('at').map((at) => at?.getUTCFullYear())).to.include.members([0, 1969, 9999])
    expect(seen.of('tags').map((tags) => tags?.length)).to.include.members([0, 1, 7])
    expect(seen.of('tags').some((tags) => tags?.length === 2 && tags[0] === tags[1])).to.equal(true)
    expect(seen.of('order').map((order) => order.items?.[0]?.qty)).to.include.members([5, 2 ** 31])
    expect(acceptedShare(seen.report)).to.equal(1)
  })

  it('hold every member of a union, and the boundaries in each', async () => {
    const member = (kind) => z.object({ kind: z.literal(kind), [kind]: z.int().min(3).max(8) })
    const seen = await received(
      Body(z.discriminatedUnion('kind', [member('a'), member('b'), member('c')])),
      { runs: 0 },
    )
    for (const kind of ['a', 'b', 'c']) expect(seen.of(kind)).to.include.members([3, 8])
  })

  it('fill records, and end in a recursive schema', async () => {
    const Tree = object({ id: number().required(), kids: array(lazy(() => Tree)) })
    expect((await received(Body(Tree))).some(({ kids }) => kids?.[0]?.id)).to.equal(true)
    const maps = await received(Body(z.record(z.string().max(12), z.int())))
    expect(maps.flatMap(Object.keys)).to.include('constructor')
    expect(maps.flatMap(Object.values)).to.include(2 ** 31)
  })

  it('match patterns', async () => {
    const patterns = [
      /^[A-Z]{3}-\d{4}$/,
      /^(?=.*\d)(?=.*[A-Z]).{8,}$/,
      /^#[\da-f]{6}$/i,
      /^\p{Lu}\p{Ll}+$/u,
      /\bid\b/,
    ]
    for (const pattern of patterns) {
      const { report } = await received(Body({ code: string().matches(pattern).required() }))
      expect(acceptedShare(report), String(pattern)).to.equal(1)
    }
  })

  it('name only reserved hosts', async () => {
    const seen = await received(
      Body({ to: string().email().required(), hook: string().url().required() }),
      { runs: 30 },
    )
    for (const { to, hook } of seen) {
      expect(to).to.match(/[@.]example\.com$/i)
      expect(new URL(hook).hostname).to.match(/\.test$/)
    }
  })

  it('carry files in forms', async () => {
    const photo = file().types(['application/pdf', 'image/*']).maxSize(5000).required()
    const seen = await received(
      Form({ photo, more: array(file().required()).max(3), crop: object({ x: number() }) }),
    )
    expect(seen.of('photo').map(({ size }) => size)).to.include.members([0, 5000])
    expect(seen.of('photo').map(({ name }) => name)).to.include.members([
      'file',
      'file.png',
      'file.pdf',
    ])
    expect(seen.of('more').map((files) => files?.length)).to.include(3)
    expect(seen.of('crop').map((crop) => crop?.x)).to.include(-1)
    expect(acceptedShare(seen.report)).to.equal(1)
  })

  const fields = { name: string().required(), count: number().integer().min(0), on: boolean() }
  const nested = {
    ...fields,
    tags: array(string().required()),
    rows: array(object(fields)),
    by: object(fields).optional(),
  }
  for (const [source, step, path] of [
    ['a query', Query(nested)],
    ['a form', Form(nested)],
    ['a body of another type', Body(nested, { type: 'application/merge-patch+json' })],
    ['headers', Headers(fields)],
    ['cookies', Cookies(fields)],
    ['a path', Params({ name: fields.name, count: fields.count }), '/:name{/:count}'],
  ]) {
    it(`are accepted as ${source}`, async () => {
      const seen = await received(step, {}, path)
      expect(seen.of('count')).to.include.members([undefined, 0, 2 ** 31])
      expect(acceptedShare(seen.report), String(seen.report)).to.equal(1)
    })
  }

  it('fill a wildcard, and a body of bytes', async () => {
    const paths = await received(() => {}, {}, '/files/*rest')
    expect(paths.of('rest').some((rest) => rest.length > 1)).to.equal(true)
    const bytes = await received(RawBody({ type: 'image/png' }))
    expect(bytes.some((body) => Buffer.from(body).includes('PNG'))).to.equal(true)
  })

  it('never go to another route than the one that they were made for', async () => {
    const api = router(
      route.delete('/items/:name').handler(() => {}),
      route.delete('/items/:id(int)').handler(() => expect.fail('It was to be spared')),
    )
    await passing(api, { routes: ['DELETE /items/:name'] })
  })

  it('are the same for the same seed', async () => {
    const api = router(
      route
        .post('/a/:id')
        .use(Body({ text: string(), any: mixed(), at: date() }))
        .handler(({ body }) => body),
      route
        .put('/a/:id')
        .use(Form({ text: string().matches(/^\d+$/), photo: file() }))
        .handler(() => 1),
      route
        .get('/a')
        .use(Query({ text: string(), page: number() }))
        .handler(() => []),
    )
    async function requestsOf(seed) {
      const seen = []
      const app = express()
        .use(express.raw({ type: () => true, limit: '1mb' }))
        .use(
          ({ method, url, headers, body }, _, next) => (
            seen.push({ method, url, headers, body }),
            next()
          ),
        )
        .use(api)
      await passing(api, { seed, app })
      return seen
    }
    const first = await requestsOf(5)
    expect(first.length).to.be.above(100)
    expect(await requestsOf(5)).to.deep.equal(first)
    expect(await requestsOf(6)).not.to.deep.equal(first)
  })
})

describe('checkApi, on correct APIs', function () {
  const [seed, count] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 6)]
  this.timeout(count * 5000)

  const echo = (schema, index) =>
    route
      .post(`/${index}`)
      .use(Body(schema))
      .returns(schema)
      .returns(204)
      .handler(({ body }) => (body === undefined ? reply.noContent() : reply.ok(body)))
  const taking = (input) => (schema, index) =>
    route
      .post(`/${index}`)
      .use(input(schema))
      .returns(204)
      .handler(() => {})
  const generated = (arbitrary, keep = () => true) =>
    fc.sample(arbitrary.filter(keep), { seed, numRuns: count }).map(({ schema }) => schema)
  // Transforms change a value before its rules see it, and no keyword bounds a decimal.
  const isStated = ({ source }) => !/\.(trim|round)\(|decimal\([^)]*\)\.min/.test(source)
  const plain = { custom: false, depth: 2 }

  for (const [source, routeOf, schemas] of [
    ['bodies that are sent back', echo, fc.oneof(samples(plain), objectSamples(plain))],
    ['queries', taking(Query), objectSamples(plain)],
    ['forms', taking(Form), objectSamples(plain)],
  ]) {
    it(`raises no alarm, and is accepted 95 times in 100, for generated ${source}`, async () => {
      const report = await passing(router(...generated(schemas, isStated).map(routeOf)), { seed })
      if (process.env.RUNS) console.log(source, acceptedShare(report))
      expect(acceptedShare(report), String(report)).to.be.at.least(0.95)
    })
  }

  it('raises no alarm for generated rules that JSON Schema cannot state', async () => {
    await passing(router(...generated(objectSamples({ depth: 2 })).map(taking(Body))), { seed })
  })

  // Without its converter, a Valibot schema is documented as any value.
  for (const [name, schemas] of Object.entries(LIBRARIES).filter(([name]) => name !== 'Valibot')) {
    it(`raises no alarm, and is accepted 95 times in 100, with ${name}`, async () => {
      const { search, login, tree, union } = schemas
      const chosen = [search, login, tree, union].filter(Boolean)
      const report = await passing(router(...chosen.map(echo)), { seed })
      expect(acceptedShare(report), String(report)).to.be.at.least(0.95)
    })
  }
})
