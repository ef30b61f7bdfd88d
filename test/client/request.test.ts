import { expect } from 'chai'
import { createClient, type ClientOptions } from 'yupera/client'

type Untyped = Record<string, (path: string, options?: object) => Promise<unknown>>

/** What a call gives to `fetch`. The client has no types here, so that it can be given anything. */
async function sent(path: string, call?: object, options?: ClientOptions, method = 'post') {
  let seen!: RequestInit & { url: string; headers: Headers }
  const fetch = async (url: string, init: RequestInit) => {
    seen = { ...init, url, headers: new Headers(init.headers) }
    return new Response(null, { status: 204 })
  }
  await (createClient({ ...options, fetch }) as unknown as Untyped)[method]!(path, call)
  return seen
}

describe('the request that a client sends', () => {
  for (const [path, params, url] of [
    ['/users/:id', { id: 'a/b c' }, '/users/a%2Fb%20c'],
    ['/users/:id(int)/x', { id: -7 }, '/users/-7/x'],
    ['/files/*rest', { rest: ['a', 'b?'] }, '/files/a/b%3F'],
    ['/posts{/:page}', undefined, '/posts'],
    ['/posts{/:page{/:size}}', { page: 2, size: undefined }, '/posts/2'],
    ['/file{.:ext}', { ext: 'png' }, '/file.png'],
    ['{/:language}', {}, '/'],
    ['/a\\:b/:"c d"', { 'c d': 1 }, '/a:b/1'],
  ] as const) {
    it(`fills ${path} as ${url}`, async () => {
      expect((await sent(path, { params })).url).to.equal(url)
    })
  }

  for (const [baseUrl, url] of [
    ['/api/', '/api/users'],
    ['http://localhost/v1', 'http://localhost/v1/users'],
    [new URL('http://localhost'), 'http://localhost/users'],
  ] as const) {
    it(`starts from the base ${baseUrl}`, async () => {
      expect((await sent('/users', {}, { baseUrl })).url).to.equal(url)
    })
  }

  for (const method of ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']) {
    it(`has the method ${method}`, async () => {
      expect((await sent('/', {}, {}, method)).method).to.equal(method.toUpperCase())
    })
  }

  it('leaves out what is undefined', async () => {
    const nothing = { a: undefined }
    const { url, headers, body } = await sent('/', {
      query: nothing,
      headers: nothing,
      cookies: nothing,
    })
    expect([url, [...headers], body]).to.eql(['/', [], undefined])
  })

  it("prefers a call's headers, cookies and fetch options to the client's", async () => {
    const { headers, credentials, cache } = await sent(
      '/',
      { headers: { 'X-A': 'call' }, cookies: { b: 'call' }, cache: 'reload' },
      {
        headers: { 'x-a': 'client', 'x-b': 'client' },
        cookies: { a: 'client', b: 'client' },
        credentials: 'include',
        cache: 'no-store',
      },
    ).then((init) => init as typeof init & { cache: string })
    expect(Object.fromEntries(headers)).to.eql({
      'x-a': 'call',
      'x-b': 'client',
      cookie: 'a=client; b=call',
    })
    expect([credentials, cache]).to.eql(['include', 'reload'])
  })

  it('asks a function for headers at each call', async () => {
    let calls = 0
    const options = { headers: async () => ({ 'x-call': ++calls }) }
    expect((await sent('/', {}, options)).headers.get('x-call')).to.equal('1')
    expect((await sent('/', {}, options)).headers.get('x-call')).to.equal('2')
  })

  it('writes the date of a conditional header as HTTP does', async () => {
    const { headers } = await sent('/', { headers: { 'If-Modified-Since': new Date(0) } })
    expect(headers.get('if-modified-since')).to.equal('Thu, 01 Jan 1970 00:00:00 GMT')
  })

  const own = { 'content-type': 'application/merge-patch+json' }
  for (const [name, call, type] of [
    ['JSON', { body: null }, /^application\/json$/],
    ['JSON with a header', { body: {}, headers: own }, /merge-patch/],
    ['a form, whatever a header says', { form: {}, headers: own }, /^multipart.*boundary=/],
    ['JSON with a `type`', { body: {}, type: 'text/plain', headers: own }, /^text\/plain$/],
    ['bytes', { raw: new Uint8Array(1) }, /^application\/octet-stream$/],
    ['a Blob', { raw: new Blob([], { type: 'image/png' }) }, /^image\/png$/],
  ] as const) {
    it(`names the content type of ${name}`, async () => {
      expect((await sent('/', call)).headers.get('content-type')).to.match(type)
    })
  }

  for (const [path, call, message] of [
    ['/:id', {}, 'params.id: it is missing'],
    ['/:id', { params: { id: '' } }, 'params.id: a path cannot hold ""'],
    ['/:id', { params: { id: '..' } }, 'params.id: a path cannot hold ".."'],
    ['/:id', { params: { id: ['a', 'b'] } }, 'params.id: a comma-separated list cannot hold it'],
    ['/*rest', { params: { rest: ['a', '.'] } }, 'params.rest: a path cannot hold "."'],
    ['/*rest', { params: { rest: [] } }, 'params.rest: it is empty'],
    ['/:id(int)', { params: { id: 1.5 } }, 'params.id: it is not an integer'],
    ['/a{/:b{/:c}}', { params: { c: 1 } }, 'params.c: another parameter is missing'],
    ['/a{/:b}{/:c}', { params: { c: 1 } }, 'params.c: another parameter is missing'],
    ['/', { query: { a: null } }, 'query.a: text cannot hold null'],
    ['/', { query: { a: { b: NaN } } }, 'query.a[b]: text cannot hold NaN'],
    ['/', { query: { a: new Date(NaN) } }, 'query.a: text cannot hold Invalid Date'],
    ['/', { query: { a: '\ud800' } }, 'query.a: it is not valid Unicode'],
    ['/', { query: { a: [1, undefined] } }, 'a[1]: it is empty'],
    ['/', { query: { a: { 'b]': 1 } } }, 'a[b]]: its name is not valid'],
    ['/', { headers: { a: 'b\r\nc: d' } }, 'headers.a: it is not one trimmed line of Latin-1'],
    ['/', { headers: { a: ['b,c'] } }, 'headers.a: a comma-separated list cannot hold it'],
    ['/', { cookies: { 'a=b': 1 } }, 'cookies.a=b: its name is not valid'],
    [
      '/',
      { form: { a: new Blob([]) }, type: 'application/x-www-form-urlencoded' },
      'form.a: text cannot hold [object Blob]',
    ],
    ['/', { body: { a: Infinity } }, '"a" in body: JSON cannot hold Infinity'],
    ['/', { body: { a: new Date(NaN) } }, '"a" in body: JSON cannot hold Invalid Date'],
    ['/', { body: new Map() }, 'body: JSON cannot hold [object Map]'],
    ['/', { body: { a: new Blob([]) } }, '"a" in body: JSON cannot hold [object Blob]'],
  ] as const) {
    it(`refuses ${message}, for ${path}`, async () => {
      const error = await sent(path, call).catch((thrown: unknown) => thrown)
      expect(error).to.be.instanceOf(TypeError).with.property('message', `Cannot send ${message}.`)
    })
  }
})
