// Bodies that come in odd ways, and what they leave behind.
import { expect } from 'chai'
import express from 'express'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import passport from 'passport'
import { Strategy } from 'passport-local'
import { string } from 'yup'
import { Body, BodyStream, file, Form, fromExpress, RawBody, reply } from 'yupera'
import { dial, stopAll, until } from '../../server/harness.js'
import {
  closeServers,
  digest,
  JSON_TYPE,
  MiB,
  multipart,
  MULTIPART,
  noise,
  ownTemporaryFolder,
  post,
  serving,
  URL_ENCODED,
} from './app.js'

const head = (type: string, ...more: string[]) =>
  ['POST / HTTP/1.1', 'Host: a', `Content-Type: ${type}`, ...more, '', ''].join('\r\n')

describe('pipelined requests', () => {
  const warnings: string[] = []
  const hear = (warning: Error) => void warnings.push(warning.message)
  beforeEach(() => void process.on('warning', hear))
  afterEach(() => void process.off('warning', hear))
  afterEach(stopAll)
  afterEach(closeServers)

  const upload = multipart(['name=a; filename=a', 'a']).toString()
  for (const [name, step, type, body, status] of [
    ['JSON', Body({}), JSON_TYPE, '{}', 200],
    ['forms', Form({}), URL_ENCODED, 'a=1', 200],
    ['uploads', Form({ a: file() }), MULTIPART, upload, 200],
    ['streams', BodyStream(), 'a/b', 'a', 200],
    ['wrong types', Body({}), 'a/b', 'a', 415],
    ['large bodies', RawBody({ limit: 0 }), 'a/b', 'a', 413],
    ['large files', Form({ a: file().maxSize(0) }), MULTIPART, upload, 413],
    ['bodies that a guard refuses', () => reply.forbidden(), JSON_TYPE, '{}', 403],
  ] as const) {
    it(`of ${name} are all answered, with no warning, and the last can hang up`, async () => {
      const { port } = await serving(step)
      const length = `Content-Length: ${body.length}`
      const last = head(type, length, 'Connection: close') + body
      const line = await dial(port, (head(type, length) + body).repeat(49) + last)
      await line.closed
      expect(line.text.split(`HTTP/1.1 ${status} `)).to.have.length(51)
      expect(warnings.splice(0)).to.eql([])
    })
  }
})

describe('a body in chunks of one byte', () => {
  afterEach(stopAll)
  afterEach(closeServers)

  const text = noise(3000).toString('hex')
  async function send(port: number, type: string, body: Buffer | string, ...more: string[]) {
    const line = await dial(port, head(type, 'Transfer-Encoding: chunked', ...more))
    const chunks = [...Buffer.from(body)].flatMap((byte) => [0x31, 13, 10, byte, 13, 10])
    line.socket.write(Buffer.concat([Buffer.from(chunks), Buffer.from('0\r\n\r\n')]))
    await line.sees('}')
    return line.text
  }

  for (const [name, step, type, body, expected] of [
    ['Body', Body({ a: string() }), JSON_TYPE, `{"a":"${text}"}`, text],
    ['Form', Form({ a: string() }), MULTIPART, multipart(['name=a', text]), text],
    [
      'a file',
      Form({ a: file() }),
      MULTIPART,
      multipart(['name=a; filename=a', text]),
      digest(text),
    ],
    ['BodyStream', BodyStream(), 'a/b', text, text],
  ] as const) {
    it(`reaches ${name} whole, compressed or not`, async () => {
      const { port } = await serving(step)
      expect(await send(port, type, body)).to.include(`"${expected}"`)
      expect(await send(port, type, gzipSync(body), 'Content-Encoding: gzip')).to.include(expected)
    })
  }

  it('is handed on in far fewer chunks', async () => {
    let chunks = 0
    const handler = ({ stream }) =>
      once(
        stream.on('data', () => chunks++),
        'end',
      ).then(() => ({}))
    await send((await serving(BodyStream(), { handler })).port, 'a/b', text)
    expect(chunks).to.be.within(1, text.length / 50)
  })
})

describe('temporary files', () => {
  const folder = ownTemporaryFolder()

  it('do not outlive a process whose handler or cleanup never settles', async () => {
    const fixture = fileURLToPath(new URL('fixtures/stuck-upload.ts', import.meta.url))
    const child = spawn(process.execPath, [...process.execArgv, fixture])
    try {
      const lines: string[] = []
      createInterface(child.stdout).on('line', (line) => lines.push(line))
      await until(() => lines.length > 0)
      const body = multipart(['name=doc; filename=a', noise(2 * MiB)])
      for (const [index, path] of ['/handler', '/cleanup'].entries()) {
        post(new URL(path, lines[0]).href, MULTIPART, body).catch(() => undefined)
        await until(() => lines[index + 1] === `${index + 1}`)
      }
      child.kill('SIGTERM')
      await once(child, 'close')
      expect(folder.files()).to.eql([])
    } finally {
      child.kill('SIGKILL')
    }
  }).timeout(60_000)
})

describe('Express middleware after a body step', () => {
  afterEach(closeServers)

  const auth = new passport.Passport().use(
    new Strategy((name, password, done) => done(null, password === 'right' && { name })),
  )
  const login = fromExpress(auth.authenticate('local', { session: false }))
  const fields = { username: string().trim(), password: string() }
  const handler = ({ req }) => ({ user: req.user, body: req.body })

  for (const [step, type, write] of [
    [Body, JSON_TYPE, JSON.stringify],
    [Form, URL_ENCODED, (sent) => `${new URLSearchParams(sent)}`],
    [
      Form,
      MULTIPART,
      (sent) => multipart(...Object.entries(sent).map(([k, v]) => [`name=${k}`, v])),
    ],
  ] as const) {
    it(`finds the checked fields of ${type} in req.body`, async () => {
      const { username, password } = fields
      const app = await serving([step({ username }), step({ password }), login], { handler })
      const { json } = await app.post(
        type,
        write({ username: ' al', password: 'right', admin: '1' }),
      )
      expect(json).to.eql({ user: { name: 'al' }, body: { username: 'al', password: 'right' } })
      const wrong = await app.post(type, write({ username: 'al', password: 'wrong' }))
      expect(wrong.status).to.equal(401)
    })
  }

  it('still finds what a parser in front has left', async () => {
    const app = await serving([Body(fields), login], { handler, front: [express.json()] })
    const sent = { username: 'al', password: 'right', csrf: 'a' }
    expect((await app.post(JSON_TYPE, JSON.stringify(sent))).json.body).to.eql(sent)
  })
})
