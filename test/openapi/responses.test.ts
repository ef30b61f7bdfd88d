import { setImmediate } from 'node:timers/promises'
import { expect } from 'chai'
import { array, date, number, object, string } from 'yup'
import { Body, ETag, events, HttpError, media, Query, reply, route, router, step } from 'yupera'
import { z } from 'zod'
import { described, nothing, PROBLEM, to } from './describe.js'

const Item = object({ qty: number().required() }).meta({ id: 'Item' })
const Failure = object({ message: string().required() }).meta({ id: 'Failure' })
const json = (schema: object) => ({ 'application/json': { schema } })

describe('documented replies', () => {
  it('are the declared ones, and a default problem for what is thrown', async () => {
    const { operation, call } = await described(
      route
        .get('/')
        .returns(Item, { description: 'The item' })
        .returns(204)
        .returns(404)
        .handler(({ req }) => {
          throw req.url === '/?teapot' ? new HttpError(418, 'No coffee') : new Error('Down')
        }),
    )
    expect(operation.responses).to.deep.equal({
      200: { description: 'The item', content: json(to('Item')) },
      204: { description: 'No Content' },
      404: { description: 'Not Found', content: PROBLEM },
      default: { description: 'Any other error', content: PROBLEM },
    })
    expect([(await call('/?teapot')).status, (await call()).status]).to.deep.equal([418, 500])
  })

  it('keep the problem beside an error body of its own, as that status can be thrown', async () => {
    const { operation } = await described(
      route
        .get('/')
        .returns(409, Failure)
        .handler(() => reply.conflict({ message: 'Taken' })),
    )
    expect(operation.responses[409]!.content).to.deep.equal({
      ...json(to('Failure')),
      ...PROBLEM,
    })
  })

  it('are a union where a step and the route share a status', async () => {
    const cached = step.returns(200, Failure).run(nothing)
    const { operation } = await described(
      route
        .get('/')
        .use(cached)
        .returns(Item)
        .handler(() => ({ qty: 1 })),
    )
    const anyOf = [to('Failure'), to('Item')]
    expect(operation.responses[200]!.content).to.deep.equal(json({ anyOf }))
  })

  it('allow anything for a route that declares none', async () => {
    const answers = [{ a: 1 }, undefined, reply.text('a'), reply.status(409, [1]), reply.notFound()]
    const { operation, call } = await described(route.get('/').handler(() => answers.shift()))
    expect(operation.responses).to.have.all.keys('2XX', 'default')
    for (const status of [200, 204, 200, 409, 404]) expect((await call()).status).to.equal(status)
  })

  it('list their headers', async () => {
    const headers = {
      Location: string().defined().meta({ description: 'The new item' }),
      'X-Left': number().integer(),
      'Last-Modified': date(),
    }
    const { operation, call } = await described(
      route
        .post('/')
        .returns(201, Item, { headers })
        .handler(() => reply.created({ qty: 1 }, { headers: { Location: '/1' } })),
    )
    expect(operation.responses[201]!.headers).to.deep.equal({
      Location: { description: 'The new item', required: true, schema: { type: 'string' } },
      'X-Left': { required: false, schema: { type: 'integer' } },
      // An HTTP date is not a `date-time`.
      'Last-Modified': { required: false, schema: { type: 'string' } },
    })
    expect((await call()).status).to.equal(201)
  })

  it('require no header of an error, which may also be thrown', async () => {
    const { operation, call } = await described(
      route
        .get('/')
        .returns(429, undefined, { headers: { 'retry-after': number().required() } })
        .handler(() => Promise.reject(new HttpError(429))),
    )
    expect(operation.responses[429]!.headers).to.deep.equal({
      'retry-after': { required: false, schema: { type: 'number' } },
    })
    expect((await call()).status).to.equal(429)
  })

  it('include what a file may answer', async () => {
    const { operation, call } = await described(
      route
        .get('/')
        .returns(media('text/csv'))
        .returns(media('image/*'))
        .handler(() => reply.file(Buffer.from('a,b\n'), { type: 'text/csv' })),
    )
    expect(operation.responses).to.have.all.keys('200', '206', '304', 'default')
    expect(operation.responses[200]!.content).to.deep.equal({
      'text/csv': { schema: { type: 'string' } },
      'image/*': { schema: { type: 'string', format: 'binary' } },
    })
    for (const [range, status] of [
      ['bytes=0-1', 206],
      ['bytes=9-', 416],
    ] as const) {
      expect((await call('/', (req) => req.set({ range }))).status).to.equal(status)
    }
  })

  it('have no 206 beside JSON, which generators would take for a second type of success', async () => {
    const { operation } = await described(
      route
        .get('/')
        .returns(Item)
        .returns(media('application/xml'))
        .handler(() => ({ qty: 1 })),
    )
    expect(operation.responses).to.have.all.keys('200', '304', 'default')
    expect(operation.responses[200]!.content!['application/xml']).to.deep.equal({
      schema: { type: 'string' },
    })
  })

  it('have the media type and the examples that they were given', async () => {
    const Sale = object({ at: date().required() }).meta({ id: 'Sale' })
    const { operation, call } = await described(
      route
        .get('/')
        .returns(Sale, {
          type: 'application/vnd.sale+json',
          examples: { first: { at: new Date(0) } },
        })
        .returns(202, events(Item), { examples: { one: { qty: 1 } } })
        .returns(404, undefined, { examples: { gone: { title: 'Sold', status: 404 } } })
        .handler(() => ({ at: new Date() })),
    )
    const { 200: ok, 202: stream, 404: missing } = operation.responses
    expect(ok!.content).to.deep.equal({
      'application/vnd.sale+json': {
        schema: to('Sale'),
        examples: { first: { value: { at: '1970-01-01T00:00:00.000Z' } } },
      },
    })
    expect(stream!.content!['text/event-stream']!.examples).to.deep.equal({
      one: { value: 'data: {"qty":1}\n\n' },
    })
    expect(missing!.content!['application/problem+json']).to.have.all.keys('schema', 'examples')
    expect((await call()).type).to.equal('application/vnd.sale+json')
  })

  it('warn once of a writeOnly field, at any depth and in any library', async () => {
    const secret = string().meta({ writeOnly: true })
    const sending = (path: string, schema: object) =>
      route
        .get(path)
        .returns(schema as never)
        .handler(nothing as never)
    const warnings: string[] = []
    const hear = ({ message }: Error) => warnings.push(message)
    process.on('warning', hear)
    await described(
      sending('/yup', array(object({ owner: object({ pin: secret }) }))),
      sending('/zod', z.array(z.object({ pin: z.string().meta({ writeOnly: true }) }))),
      sending('/stripped', object({ pin: secret.strip() })),
      route
        .post('/input')
        .use(Body({ pin: secret }))
        .handler(nothing),
    )
    await setImmediate()
    process.off('warning', hear)
    expect(warnings.map((text) => /^GET (\S+): .*pin" is writeOnly/.exec(text)?.[1])).to.deep.equal(
      ['/yup', '/zod'],
    )
  })

  it('describe one event of a stream', async () => {
    const { operation } = await described(
      route
        .get('/')
        .returns(events(Item))
        .handler(nothing as never),
    )
    const data = { type: 'string', contentMediaType: 'application/json', contentSchema: to('Item') }
    expect(operation.responses[200]!.content).to.deep.equal({
      'text/event-stream': {
        schema: { type: 'string' },
        'x-itemSchema': { type: 'object', properties: { data }, required: ['data'] },
      },
    })
  })

  it('include the 304 of ETag(), and have no content for HEAD', async () => {
    const { operation } = await described(
      route
        .head('/')
        .use(ETag())
        .returns(Item)
        .handler(() => ({ qty: 1 })),
    )
    expect(operation.responses).to.deep.equal({
      200: { description: 'OK' },
      304: { description: 'Not Modified' },
      default: { description: 'Any other error' },
    })
  })

  it('show a default as optional to send and certain to come back', async () => {
    const Page = object({ size: number().default(10) }).meta({ id: 'Page' })
    const { document, operation, call } = await described(
      route
        .post('/')
        .use(Body(Page))
        .returns(Page)
        .handler(({ body }) => body),
    )
    expect(operation.requestBody!.content).to.deep.equal(json(to('PageInput')))
    expect(operation.responses[200]!.content).to.deep.equal(json(to('Page')))
    const { Page: output, PageInput: input } = document.components.schemas
    expect([input!.required, output!.required]).to.deep.equal([undefined, ['size']])
    expect((await call('/', (req) => req.send({}))).body).to.deep.equal({ size: 10 })
  })
})

describe('documented errors', () => {
  const search = route
    .get('/')
    .use(Query({ n: number() }))
    .returns(404)
    .handler(() => reply.notFound())
  const format = ({ title }: { title: string }) => ({ message: title })

  it('list each fault of invalid input', async () => {
    const { document, operation, call } = await described(search)
    expect(operation.responses[400]!.content).to.deep.equal(PROBLEM)
    const [issue] = (await call('/?n=x')).body.errors
    expect(issue).to.have.all.keys(document.components.schemas.ProblemIssue!.required as string[])
  })

  it('follow invalidStatus, and keep 400 for what cannot be read', async () => {
    const { operation, call } = await described(router(search).errors({ invalidStatus: 422 }))
    expect(operation.responses).to.have.all.keys('400', '404', '422', 'default')
    expect((await call('/?n=x')).status).to.equal(422)
  })

  it("all take the router's schema", async () => {
    const { document, operation, call } = await described(
      router(search).errors({ schema: Failure, format }),
    )
    for (const status of [400, 404, 'default']) {
      expect(operation.responses[status]!.content).to.deep.equal(json(to('Failure')))
    }
    expect(document.components.schemas).to.have.all.keys('Failure')
    expect((await call('/?n=x')).body).to.deep.equal({ message: 'Bad Request' })
    expect((await call()).body).to.deep.equal({ message: 'Not Found' })
  })

  it('are any JSON under a format with no schema', async () => {
    const { operation } = await described(router(search).errors({ format }))
    expect(operation.responses.default!.content).to.deep.equal(json({}))
  })

  it('are anything when they are forwarded', async () => {
    const { operation } = await described(router(search).errors({ forward: true }))
    expect(operation.responses[400]!.content).to.deep.equal({ '*/*': { schema: {} } })
    expect(operation.responses[404]!.content).to.deep.equal({
      ...PROBLEM,
      '*/*': { schema: {} },
    })
  })

  it('differ between nested routers', async () => {
    const inner = router(search).prefix('/old').errors({ schema: Failure, format })
    const { paths } = (await described(router(search, inner).errors({ invalidStatus: 422 })))
      .document
    expect(paths['/']!.get!.responses[422]!.content).to.deep.equal(PROBLEM)
    expect(paths['/old']!.get!.responses[422]!.content).to.deep.equal(json(to('Failure')))
  })
})
