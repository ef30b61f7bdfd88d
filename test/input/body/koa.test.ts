import { bodyParser } from '@koa/bodyparser'
import { expect } from 'chai'
import Koa from 'koa'
import { gzipSync } from 'node:zlib'
import { number } from 'yup'
import { Body, BodyStream, file, Form, RawBody, route, router } from 'yupera/koa'
import {
  closeServers,
  digest,
  echo,
  JSON_TYPE,
  listen,
  MiB,
  multipart,
  MULTIPART,
  noise,
  ownTemporaryFolder,
  post,
  URL_ENCODED,
} from './app.js'

describe('bodies on Koa', () => {
  afterEach(closeServers)
  const folder = ownTemporaryFolder()

  const fields = { n: number().required() }
  const api = router(
    route.post('/json').use(Body(fields)).handler(echo),
    route.post('/hook').use(RawBody()).use(Body(fields)).handler(echo),
    route.post('/stream').use(BodyStream()).handler(echo),
    route
      .post('/form')
      .use(Form({ ...fields, doc: file().maxSize(2 * MiB) }))
      .handler(echo),
  )
  const start = async (app = new Koa()) => (await listen(app.use(api).callback())).url
  const upload = (size: number) => multipart(['name=n', '1'], ['name=doc; filename=a', noise(size)])

  it('reads JSON, a form, raw bytes and a stream', async () => {
    const url = await start()
    const body = { n: 1 }
    const gzip = { 'content-encoding': 'gzip' }
    expect((await post(`${url}json`, JSON_TYPE, gzipSync('{"n":1}'), gzip)).json).to.eql({ body })
    expect((await post(`${url}form`, URL_ENCODED, 'n=1')).json).to.eql({ body })
    expect((await post(`${url}hook`, JSON_TYPE, '{"n":1}')).json).to.eql({ body, raw: '{"n":1}' })
    expect((await post(`${url}stream`, 'a/b', ['a', 'b'])).json).to.eql({ stream: 'ab' })
  })

  it('takes a large file, and removes it', async () => {
    const { json } = await post(`${await start()}form`, MULTIPART, upload(2 * MiB))
    expect(json.body.doc.content).to.equal(digest(noise(2 * MiB)))
    expect(folder.files()).to.eql([])
  })

  it('refuses with 400, 413 and 415', async () => {
    const url = await start()
    expect((await post(`${url}json`, JSON_TYPE, '{')).faults).to.eql(['# syntax'])
    expect((await post(`${url}form`, MULTIPART, upload(8 * MiB))).status).to.equal(413)
    expect((await post(`${url}json`, 'a/b', noise(8 * MiB))).status).to.equal(415)
  })

  it('checks what @koa/bodyparser has left, and reads the upload that it has not', async () => {
    const url = await start(new Koa().use(bodyParser()))
    const body = { n: 1 }
    expect((await post(`${url}json`, JSON_TYPE, '{"n":1,"extra":2}')).json).to.eql({ body })
    expect((await post(`${url}form`, URL_ENCODED, 'n=1&extra=2')).json).to.eql({ body })
    expect((await post(`${url}form`, MULTIPART, upload(9))).json.body.doc.name).to.equal('a')
  })
})
