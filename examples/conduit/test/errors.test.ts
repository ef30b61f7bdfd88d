import assert from 'node:assert/strict'
import { serve, type RunningServer } from 'yupera/server'
import { testClient } from 'yupera/testing'
import { service } from '../src/services.js'
import { guest, newUser, testApp } from './support/app.js'
import { assertError, assertReply, BLANK, INVALID } from './support/replies.js'

describe('requests that the typed client cannot send', () => {
  let running: RunningServer
  before(async () => {
    running = await serve(testApp, { port: 0, host: '127.0.0.1', logger: false, shutdown: false })
  })
  after(() => running.close())

  async function send(path: string, init: RequestInit) {
    const res = await fetch(running.url + path, init)
    return { status: res.status, body: await res.json() }
  }
  const post = (path: string, body: string, type = 'application/json') =>
    send(path, { method: 'POST', body, headers: { 'content-type': type } })

  for (const [status, fault, path, body, type] of [
    [400, 'malformed JSON', '/api/users', '{'],
    [404, 'an unknown path', '/api/none', '{}'],
    [405, 'a wrong method', '/api/tags', '{}'],
    [413, 'a body over 1 MiB', '/api/users', '{}'.padEnd(2 ** 20 + 1)],
    [415, 'a body that is not JSON', '/api/users', 'a', 'text/plain'],
  ] as const) {
    it(`get ${status} in Conduit's format for ${fault}`, async () => {
      const res = await post(path, body, type)
      assert.equal(res.status, status)
      assert.match(JSON.stringify(res.body), /^\{"errors":\{"request":\[".+"\]\}\}$/)
    })
  }

  it('get 422 for a wrong or absent wrapper', async () => {
    assertError(await post('/api/users/login', '[]'), 422, 'request', INVALID)
    assertError(await post('/api/users/login', '{"user":1}'), 422, 'user', INVALID)
    assertError(await post('/api/users/login', '{"user":null}'), 422, 'user', BLANK)
    const errors = { email: [BLANK], password: [BLANK] }
    assertReply(await post('/api/users/login', '{}'), 422, { errors })
  })

  it('get 422 for changes without their wrapper, not a 200 that changed nothing', async () => {
    const res = await guest.post('/api/users', { body: { user: newUser('ada') } })
    assert.equal(res.status, 201)
    const authorization = `Token ${res.body.user.token}`
    const headers = { authorization, 'content-type': 'application/json' }
    const init = { method: 'PUT', headers, body: '{"bio":"Hi","title":"Hi"}' }
    assertError(await send('/api/user', init), 422, 'user', BLANK)
    assertError(await send('/api/articles/any', init), 422, 'article', BLANK)
  })

  it('get the preflight that a front end on another origin needs', async () => {
    const { headers } = await fetch(`${running.url}/api/user`, {
      method: 'OPTIONS',
      headers: {
        origin: 'https://app.example.com',
        'access-control-request-method': 'PUT',
        'access-control-request-headers': 'authorization',
      },
    })
    assert.equal(headers.get('access-control-allow-origin'), '*')
    assert.equal(headers.get('access-control-allow-headers'), 'authorization')
  })
})

describe('a database that is down', () => {
  it('gives a 500 that reveals nothing', async () => {
    const down = testApp.override(service('db'), () => Promise.reject(new Error('No route to db')))
    const res = await testClient(down.logger(false)).get('/api/tags')
    assertError(res, 500, 'request', 'Internal Server Error')
  })
})
