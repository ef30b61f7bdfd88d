import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { expect } from 'chai'
import express from 'express'
import fc from 'fast-check'
import { object, string } from 'yup'
import { Body, Query, reply, route, router } from 'yupera'
import { openapi, type OpenApiDocument } from 'yupera/openapi'
import { assertValidDocument, compilerFor, replyCheckerFor } from '../support/openapi.js'
import { objectSamples, samples, withValues, type Sample } from '../support/schemas.js'

const info = { title: 'Generated', version: '1' }
const runs = { seed: Number(process.env.SEED ?? 4), numRuns: Number(process.env.RUNS ?? 60) }

const plain = { custom: false }
// Built-in transforms change a value before its rules see it, and text has no numeric bounds.
const isExpressible = ({ source }: Sample) =>
  !/\.(trim|round)\(|decimal\([^)]*\)\.m(in|ax)\(/.test(source)

type Parameter = NonNullable<OpenApiDocument['paths'][string][string]['parameters']>[number]

/** The pairs that a client writes for a value. A query has no `null`, `[]` or `{}`. */
function pairsOf(name: string, value: unknown, style: Parameter['style']): string[][] | undefined {
  if (value === null) return undefined
  if (typeof value !== 'object') return style === 'form' ? undefined : [[name, String(value)]]
  if (!style) return undefined
  const parts = Object.entries(value).map(([key, inner]) =>
    style === 'form' ? pairsOf(name, inner, undefined) : pairsOf(`${name}[${key}]`, inner, style),
  )
  return parts.length > 0 && parts.every(Boolean) ? (parts.flat() as string[][]) : undefined
}

describe('the document and the server, over generated schemas', function () {
  this.timeout(runs.numRuns * 1000)
  let api: express.RequestHandler
  const server = createServer(express().use((req, res, next) => api(req, res, next)))
  before(() => once(server.listen(0, '127.0.0.1'), 'listening'))
  after(() => {
    server.close().closeAllConnections()
  })

  async function post(path: string, value?: unknown) {
    const { port } = server.address() as AddressInfo
    const headers = { 'content-type': 'application/json' }
    const body = JSON.stringify(value)
    const res = await fetch(`http://127.0.0.1:${port}${path}`, { method: 'POST', headers, body })
    const [type = ''] = res.headers.get('content-type')?.split(';') ?? []
    return { status: res.status, type, text: await res.text() }
  }

  it('agree on every reply, problems included', async () => {
    const seen = new Set<string>()
    const all: ReturnType<typeof router>[] = []
    const Failure = object({ message: string().required() })
    const schemas = withValues(fc.oneof(samples(), objectSamples()), 5)
    const property = fc.asyncProperty(
      schemas,
      fc.nat(2),
      async ({ schema: given, values }, mode) => {
        const schema =
          mode === 1
            ? (given as ReturnType<typeof string>).meta({ id: `Shared${all.length}` })
            : given
        let next: unknown
        const both = router(
          route
            .post('/echo')
            .use(Body(schema))
            .returns(schema)
            .handler(({ body }) => body),
          route
            .post('/send')
            .returns(schema)
            .handler(() => next),
        ).logger(false)
        const format = ({ title }: { title: string }) => ({ message: title })
        const current =
          mode === 2 ? both.errors({ invalidStatus: 422, schema: Failure, format }) : both
        api = current

        const document = openapi(current, info)
        all.push(current.prefix(`/${all.length}`) as never)
        for (const path of ['/echo', '/send']) {
          const check = replyCheckerFor(document, 'post', path)
          for (next of values) {
            const res = await post(path, next)
            seen.add(`${res.status} ${res.type}`.trim())
            check(res)
          }
        }
      },
    )
    await fc.assert(property, { ...runs, endOnFailure: true })
    expect([...seen]).to.include.members([
      '200 application/json',
      '400 application/problem+json',
      '500 application/problem+json',
      '422 application/json',
      '500 application/json',
    ])
    await assertValidDocument(openapi(router(...all), info))
  })

  it('agree on input that passes unchanged, whatever the schema', async () => {
    let unchanged = 0
    const schemas = withValues(fc.oneof(samples(), objectSamples()), 10)
    const property = fc.asyncProperty(schemas, async ({ schema, values }) => {
      const current = router(
        route
          .post('/')
          .use(Body(schema))
          .handler(({ body }) => reply.ok(body)),
      )
      api = current
      const document = openapi(current, info)
      const { content } = document.paths['/']!.post!.requestBody!
      const allows = compilerFor(document)(content['application/json']!.schema)
      for (const value of values) {
        const { status, text } = await post('/', value)
        if (status !== 200 || text !== JSON.stringify(value)) continue
        unchanged++
        expect(allows(value), `${text}: ${JSON.stringify(allows.errors)}`).to.equal(true)
      }
    })
    await fc.assert(property, { ...runs, endOnFailure: true })
    expect(unchanged).to.be.above(runs.numRuns)
  })

  it('accept what the document allows, if JSON Schema can express the schema', async () => {
    const counts = { allowed: 0, refused: 0 }
    const expressible = fc.oneof(samples(plain), objectSamples(plain)).filter(isExpressible)
    const builders = new Set<string>()
    const property = fc.asyncProperty(
      withValues(expressible, 10),
      async ({ schema, source, values }) => {
        for (const name of source.match(/\w+(?=\()/g) ?? []) builders.add(name)
        const current = router(
          route
            .post('/')
            .use(Body(schema))
            .returns(204)
            .handler(() => {}),
        )
        api = current
        const document = openapi(current, info)
        const { required, content } = document.paths['/']!.post!.requestBody!
        const allows = compilerFor(document)(content['application/json']!.schema)
        for (const value of values) {
          const allowed = value === undefined ? !required : allows(value)
          counts[allowed ? 'allowed' : 'refused']++
          if (!allowed) continue
          const { status, text } = await post('/', value)
          expect(status, `${JSON.stringify(value)} gave ${text}`).to.equal(204)
        }
      },
    )
    await fc.assert(property, { ...runs, endOnFailure: true })
    expect(counts.allowed).to.be.above(runs.numRuns * 4)
    expect(counts.refused).to.be.above(runs.numRuns)
    expect([...builders]).to.include.members(
      'literal variant union record day decimal patch'.split(' '),
    )
  })

  it('accept a query that the document allows, written in its styles', async () => {
    const styles = new Set<unknown>()
    let sent = 0
    // In a query, `mixed()` gets text whatever was meant.
    const schemas = objectSamples({ ...plain, depth: 2 }).filter(
      (sample) => isExpressible(sample) && !/mixed\(\)/.test(sample.source),
    )
    const property = fc.asyncProperty(withValues(schemas, 10), async ({ schema, values }) => {
      const current = router(
        route
          .post('/')
          .use(Query(schema))
          .returns(204)
          .handler(() => {}),
      )
      api = current
      const document = openapi(current, info)
      const compile = compilerFor(document)
      const parameters = document.paths['/']!.post!.parameters!
      const checks = parameters.map(({ schema }) => compile(schema!.contentSchema ?? schema!))
      for (const value of values) {
        const pairs = parameters.map(({ name, required, style, schema }, index) => {
          const field = name.match(/[^[\]]+/g)!.reduce((at, key) => at?.[key], value as never)
          if (field === undefined) return required ? undefined : []
          if (!checks[index]!(field)) return undefined
          return schema!.contentSchema
            ? [[name, JSON.stringify(field)]]
            : pairsOf(name, field, style)
        })
        if (!pairs.every(Boolean)) continue
        sent++
        parameters.forEach(({ style }, index) => pairs[index]!.length && styles.add(style))
        const search = new URLSearchParams(pairs.flat() as never)
        const { status, text } = await post(`/?${search}`)
        expect(status, `${search} gave ${text}`).to.equal(204)
      }
    })
    await fc.assert(property, { ...runs, endOnFailure: true })
    expect(sent).to.be.above(runs.numRuns * 2)
    expect([...styles]).to.have.members([undefined, 'form', 'deepObject'])
  })
})
