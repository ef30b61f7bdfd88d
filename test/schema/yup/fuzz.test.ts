import { expect } from 'chai'
import express from 'express'
import fc from 'fast-check'
import { once } from 'node:events'
import request from 'supertest'
import { Body, Query, route, router } from 'yupera'
import { asText, objectSamples, samples, withValues } from '../../support/schemas.js'

const settings = { seed: 2, numRuns: Number(process.env.RUNS ?? 100), endOnFailure: true }

function pairsOf(value: unknown, name = ''): [string, string][] {
  if (typeof value !== 'object') return value === undefined ? [] : [[name, String(value)]]
  return Object.entries(value!).flatMap(([key, inner]) =>
    pairsOf(inner, name ? `${name}[${key}]` : key),
  )
}

const searchOf = (value: unknown) => String(new URLSearchParams(pairsOf(asText(value))))

const WORDS = [
  'id',
  'tags',
  'name',
  '0',
  '__proto__',
  'constructor',
  '[',
  ']',
  '[]',
  '[0]',
  '=',
  '=',
  '&',
  ',',
  '+',
  '%',
  '%ff',
  '1',
  'on',
]
const noise = fc.array(fc.constantFrom(...WORDS), { maxLength: 12 }).map((words) => words.join(''))

describe('arbitrary requests to generated schemas', () => {
  let api
  let server
  before(async () => {
    server = express()
      .use((req, res, next) => api(req, res, next))
      .listen(0, '127.0.0.1')
    await once(server, 'listening')
  })
  after(() => server.close())

  /** Sends each request to a route that keeps its input, and returns the statuses. */
  async function statusesOf(sample, step, field, sends) {
    const seen = []
    api = router(
      route
        .post('/')
        .use(step(sample.schema))
        .handler((context) => void seen.push(context[field])),
    )
    const statuses = []
    for (const send of sends) statuses.push((await send(request(server))).status)
    expect(seen.flatMap(sample.undeclared)).to.deep.equal([])
    expect({}).not.to.have.property('id')
    return statuses
  }

  async function holds(arbitraries, expected: number[], check) {
    const seen = new Set()
    await fc.assert(
      fc.asyncProperty(...arbitraries, async (...values) => {
        for (const status of await check(...values)) {
          expect(expected).to.include(status)
          seen.add(status)
        }
      }),
      settings,
    )
    expect([...seen]).to.have.members(expected)
  }

  const anySchema = fc.oneof(samples({ async: true }), objectSamples({ async: true }))

  it('never give a 5xx or an undeclared field for a body', () =>
    holds(
      [withValues(anySchema, 6), fc.array(fc.json(), { minLength: 2, maxLength: 2 })],
      [204, 400],
      (sample, texts) => {
        const bodies = [...sample.values.map((value) => JSON.stringify(value)), ...texts]
        return statusesOf(
          sample,
          Body,
          'body',
          bodies.map((body) => (agent) => agent.post('/').type('json').send(body)),
        )
      },
    ))

  it('never give a 5xx or an undeclared field for a query', () =>
    holds(
      [
        withValues(objectSamples({ async: true }), 5),
        fc.array(noise, { minLength: 3, maxLength: 3 }),
      ],
      [204, 400],
      (sample, texts) => {
        const searches = [...sample.values.map(searchOf), ...texts]
        return statusesOf(
          sample,
          Query,
          'query',
          searches.map((search) => (agent) => agent.post(`/?${search}`)),
        )
      },
    ))

  // A value that breaks the schema is the handler's fault, and so a 500.
  it('never give an undeclared field in a reply', () =>
    holds(
      [withValues(objectSamples({ async: true }), 6)],
      [200, 500],
      async ({ schema, values, undeclared }) => {
        const statuses = []
        for (const value of values) {
          api = router(
            route
              .get('/')
              .returns(schema)
              .handler(() => value ?? {}),
          ).logger(false)
          const { status, body } = await request(server).get('/')
          if (status === 200) expect(undeclared(body)).to.deep.equal([])
          statuses.push(status)
        }
        return statuses
      },
    ))
})
