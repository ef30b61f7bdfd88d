import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { expect } from 'chai'
import { build } from 'esbuild'
import { array, number, object, string } from 'yup'
import { z } from 'zod'
import { Body, reply, route, router } from 'yupera'
import { ApiError, fieldErrors, unwrap } from 'yupera/client'
import { testClient } from 'yupera/testing'

const Order = object({
  name: string().min(3, 'Too short').matches(/^\d/, 'No digit'),
  items: array(object({ qty: number().min(1, 'Too few') })),
}).test('whole', 'Not as a whole', ({ name }) => name !== '123')

const client = testClient(
  router(
    route
      .get('/users/:id(int)')
      .handler(({ params }) =>
        params.id === 1 ? { name: 'Ada' } : reply.notFound('No one', { headers: { 'x-a': 'b' } }),
      ),
    route.get('/old').handler(() => reply.redirect('/users/1')),
    route
      .post('/orders')
      .use(Body(Order))
      .handler(() => {}),
    route
      .post('/prices')
      .use(Body(z.record(z.string(), z.number('No number'))))
      .handler(() => {}),
  ),
)

const user = (id: number) => client.get('/users/:id(int)', { params: { id } })
const failure = (work: Promise<unknown>) => work.then(() => expect.fail('It resolved.'), Object)
const errorOf = (status: number, body?: unknown) =>
  new ApiError({ status, body, headers: new Headers() })

describe('unwrap', () => {
  it("gives a success's body, from a result or a promise of one", async () => {
    expect(await unwrap(user(1))).to.eql({ name: 'Ada' })
    expect(unwrap(await user(1))).to.eql({ name: 'Ada' })
    expect(await client.post('/orders', { body: {} }).then(unwrap)).to.equal(undefined)
  })

  it('throws any other reply as an ApiError', async () => {
    const error = await failure(unwrap(user(2)))
    expect(error).to.be.instanceOf(ApiError).and.instanceOf(Error)
    expect(error).to.include({ name: 'ApiError', status: 404, message: 'No one' })
    expect([error.body.title, error.headers.get('x-a')]).to.eql(['Not Found', 'b'])

    const moved = await client.get('/old', { redirect: 'manual' })
    expect(() => unwrap(moved)).to.throw(ApiError, 'The server answered 302.')
  })

  it('lets the failure of a call through', async () => {
    expect(await failure(unwrap(user(0.5)))).to.be.instanceOf(TypeError)
  })
})

describe('ApiError', () => {
  for (const [body, message] of [
    [{ title: 'Conflict', detail: 'It is taken' }, 'It is taken'],
    [{ title: 'Conflict' }, 'Conflict'],
    [{ message: 'In a format of our own' }, 'In a format of our own'],
    [{ detail: [1] }, 'The server answered 409.'],
    ['<h1>A proxy</h1>', 'The server answered 409.'],
    [null, 'The server answered 409.'],
  ]) {
    it(`has a message for ${JSON.stringify(body)}`, () => {
      expect(errorOf(409, body).message).to.equal(message)
    })
  }

  it('knows the errors of a CommonJS copy, and is known to it', async () => {
    const entry = fileURLToPath(new URL('../../src/client/index.ts', import.meta.url))
    const options = { entryPoints: [entry], bundle: true, format: 'cjs', write: false } as const
    const copy = { exports: {} as { ApiError: typeof ApiError } }
    const { outputFiles } = await build(options)
    new Function('module', 'require', outputFiles[0]!.text)(copy, createRequire(entry))
    const Other = copy.exports.ApiError

    expect(Other).not.to.equal(ApiError)
    expect(errorOf(404) instanceof Other).to.equal(true)
    expect(new Other(errorOf(404)) instanceof ApiError).to.equal(true)
  })

  it('takes nothing else for an instance, and tells its subclasses apart', () => {
    class Own extends ApiError {}
    for (const other of [null, 'a', new Error(), { ...errorOf(404) }]) {
      expect(other instanceof ApiError).to.equal(false)
    }
    const own = new Own(errorOf(404))
    expect([own instanceof ApiError, own instanceof Own]).to.eql([true, true])
    expect(errorOf(404) instanceof Own).to.equal(false)
  })
})

describe('fieldErrors', () => {
  it('gives the first message of each field, from a problem or an ApiError', async () => {
    const res = await client.post('/orders', { body: { name: 'a', items: [{}, { qty: 0 }] } })
    const expected = { name: 'Too short', 'items.1.qty': 'Too few' }
    expect(fieldErrors(res.body)).to.eql(expected)
    expect(fieldErrors(res)).to.eql(expected)
    expect(fieldErrors(new ApiError(res))).to.eql(expected)
  })

  it('gives a fault of the whole input as `root`', async () => {
    const res = await client.post('/orders', { body: { name: '123' } })
    expect(fieldErrors(res.body)).to.eql({ root: 'Not as a whole' })
  })

  it('gives names as they were sent', async () => {
    const names = ['a/b', '~1', 'é 100%', '#']
    const body = Object.fromEntries(names.map((name) => [name, 'x' as never]))
    const res = await client.post('/prices', { body })
    expect(Object.keys(fieldErrors(res.body))).to.eql(names)
  })

  it('reads pointers that were written by hand, and keeps `__proto__` a field', () => {
    const errors = ['/a/b', '#/5%', '#/__proto__'].map((pointer) => ({ pointer, detail: 'No' }))
    expect(Object.keys(fieldErrors({ errors }))).to.eql(['a.b', '5%', '__proto__'])
  })

  it('gives nothing for what lists no faults', () => {
    const others = [undefined, null, 'a', new Error(), errorOf(502, '<p>'), { errors: { a: 1 } }]
    for (const other of [...others, { errors: [null, 'a', { pointer: 1, detail: 'a' }] }]) {
      expect(fieldErrors(other)).to.eql({})
    }
  })
})
