import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { inspect, promisify } from 'node:util'
import { expect } from 'chai'
import { string } from 'yup'
import { Bearer, Body, route, router } from 'yupera'
import { curlOf } from '../../src/check/curl.js'
import { failing } from './run.js'

const CONTROL = /[^\P{C}\n]/u

describe('a failure of checkApi', () => {
  const everything = (error) => inspect([error, error.failures, error.report], { depth: null })

  it('holds no credential that was given, wherever the route puts it', async () => {
    const api = router(
      route
        .post('/')
        .use(Body({ password: string().required() }))
        .handler(({ req, res, body, log }) => {
          const { authorization } = req.headers
          const all = { ...req.headers, url: req.url, body, login: atob(authorization.slice(6)) }
          log.error('Failed', new Error(JSON.stringify(all), { cause: all }))
          res.status(500).json({ pad: 'x'.repeat(body.password === 'hunter2"' ? 0 : 1), ...all })
        }),
    )
    const basic = btoa('ada:opensesame')
    const error = await failing(api, {
      headers: { Authorization: `Basic ${basic}`, 'X-Api-Key': 'k3y', 'X-Tenant': 7 },
      cookies: { sid: 'crumb/é+1' },
      query: { signature: 'a b&c=quux' },
      values: { password: 'hunter2"' },
    })
    expect(everything(error)).not.to.match(new RegExp(`${basic}|opensesame|k3y|crumb|quux|hunter2`))
    expect(error.failures[0].curl)
      .to.include('-H "authorization: $AUTHORIZATION"')
      .and.include('sid=REDACTED')
    expect(error.failures[0].cause).to.include('"x-tenant":"7"')
  })

  it('holds no token from a reply', async () => {
    const api = router(
      route.post('/users').handler(() => ({ user: { token: 'issued-by-the-api' } })),
      route
        .get('/me')
        .use(Bearer())
        .handler(({ token }) => {
          if (token.startsWith('issued')) throw new Error(`Bad token ${token}`)
        }),
    )
    const error = await failing(api)
    expect(error.message).to.include('Bad token REDACTED')
    expect(everything(error)).not.to.include('issued-by')
  })

  it('holds nothing that a terminal would act on', async () => {
    const text = string().required().oneOf(['\x1b[2J\r\x9b\u202e\x07'])
    const api = router(
      route
        .post('/')
        .use(Body({ text }))
        .handler(({ body }) => Promise.reject(new Error(body.text))),
    )
    const { message } = await failing(api)
    expect(message).to.include(String.raw`Error: \u001b[2J\u000d\u009b\u202e\u0007`)
    expect(message).not.to.match(CONTROL)
  })
})

describe('a curl line, run by a shell', () => {
  let received
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request
    received = { method, url, headers, body: await buffer(request) }
    response.end()
  })
  before(() => once(server.listen(0, '127.0.0.1'), 'listening'))
  after(() => void server.close())

  const SHELL = `'"; echo $HOME \`id\` $(id) \\n %s ! & #`
  const typed = (type, text) => ({ headers: { 'content-type': type }, body: Buffer.from(text) })
  for (const [what, parts] of Object.entries({
    'a path': { method: 'GET', url: "/O'Neil(1)*!?q='%24(id)" },
    'a HEAD': { method: 'HEAD' },
    headers: { headers: { 'x-text': SHELL, 'x-empty': '', 'x-latin': `é\t${SHELL}`, '$x`': 'a' } },
    JSON: typed('application/json', JSON.stringify({ SHELL, other: '世界\0' })),
    'a body that looks like a file name': typed('text/plain', '@package.json'),
    'lines of text': typed('text/plain', `-${SHELL}\r\n\n`),
    'every byte': typed('application/octet-stream', [...Array(256).keys()]),
  })) {
    it(`sends ${what} unchanged`, async () => {
      const request = { method: 'POST', url: '/', headers: {}, body: undefined, ...parts }
      const line = curlOf(request, `http://127.0.0.1:${server.address().port}`)
      expect(line).not.to.match(/\p{C}/u)
      await promisify(execFile)('sh', ['-c', `${line} --noproxy '*'`])
      expect(received).to.deep.include({
        method: request.method,
        url: request.url,
        body: request.body ?? Buffer.alloc(0),
      })
      expect(received.headers).to.include(request.headers)
    })
  }
})
