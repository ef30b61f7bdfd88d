import { expect } from 'chai'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { array, object, string } from 'yup'
import { file, Form, reply } from 'yupera'
import { z } from 'zod'
import { until } from '../../server/harness.js'
import {
  closeServers,
  digest,
  MiB,
  multipart,
  MULTIPART,
  noise,
  ownTemporaryFolder,
  serving,
  URL_ENCODED,
  type Part,
} from './app.js'

describe('file()', () => {
  afterEach(closeServers)
  const folder = ownTemporaryFolder()

  const PNG = 'Content-Type: image/png'
  const BYTES = 'Content-Type: application/octet-stream'
  const doc = (content: string | Buffer, type = PNG): Part => [
    'name="doc"; filename="a.png"',
    content,
    type,
  ]
  const upload = async (schema, ...parts: Part[]) =>
    (await serving(Form({ doc: schema }))).post(MULTIPART, multipart(...parts))

  for (const size of [0, 1, MiB, MiB + 1]) {
    it(`gives a File of ${size} bytes its name, type and bytes`, async () => {
      const { json } = await upload(file().required(), doc(noise(size)))
      expect(json.body.doc).to.eql({
        name: 'a.png',
        type: 'image/png',
        content: digest(noise(size)),
      })
    })
  }

  for (const [sent, name] of [
    ['filename="../../x"', 'x'],
    ['filename="C:\\x\\y.png"', 'y.png'],
    ['filename="C:\\\\x\\\\y.png"', 'y.png'],
    ['filename="a/.."', ''],
    ['filename="résumé 履歴書.pdf"', 'résumé 履歴書.pdf'],
    ['filename="a%22b; c=%41.txt"', 'a"b; c=%41.txt'],
    ['filename="a\\"b.txt"', 'a"b.txt'],
    ['filename=a.txt', 'a.txt'],
    [`filename="e.txt"; filename*=UTF-8''%C3%A9.txt`, 'é.txt'],
    [`filename*=UTF-8''..%2F..%5Cx`, 'x'],
  ]) {
    it(`reads ${sent} as "${name}"`, async () => {
      const { json } = await upload(file(), [`name="doc"; ${sent}`, 'a'])
      expect(json.body.doc.name).to.equal(name)
    })
  }

  it('refuses a name with a NUL, which no file system takes', async () => {
    const { status, json } = await upload(file(), [
      `name="doc"; filename*=UTF-8''a.php%00.png`,
      'a',
    ])
    expect(status).to.equal(400)
    expect(json.detail).to.include('NUL')
  })

  it('takes a file input that was left empty as absent', async () => {
    const empty: Part = ['name="doc"; filename=""', '', BYTES]
    expect((await upload(file(), empty)).json).to.eql({ body: {} })
    expect((await upload(array(file()), empty)).json).to.eql({ body: {} })
    expect((await upload(array(file()), empty, doc('a'))).json.body.doc).to.have.length(1)
    expect((await upload(file().required(), empty)).status).to.equal(400)
    const app = await serving(Form({ doc: file() }))
    expect((await app.post(URL_ENCODED, 'doc=')).json).to.eql({ body: {} })
  })

  it('makes a list of one file or of several, in order', async () => {
    const contents = async (...parts: Part[]) =>
      (await upload(array(file()), ...parts)).json.body.doc.map(({ content }) => content)
    expect(await contents(doc('a'))).to.eql(['a'])
    const large = noise(2 * MiB)
    expect(await contents(doc('a'), doc(large), doc('c'))).to.eql(['a', digest(large), 'c'])
  })

  it('finds files in nested fields', async () => {
    const schema = array(object({ image: file().maxSize(1).required(), note: string() }))
    const image = (content: string): Part => ['name="doc[0][image]"; filename="a"', content]
    const { json } = await upload(schema, image('a'), ['name="doc[0][note]"', 'b'])
    expect(json.body.doc).to.eql([{ image: { name: 'a', type: '', content: 'a' }, note: 'b' }])
    expect((await upload(schema, image('ab'))).faults).to.eql(['#/doc/0/image maxSize'])
  })

  it('keeps a JSON file a file', async () => {
    const part: Part = ['name="doc"; filename="blob"', '{', 'Content-Type: application/json']
    expect((await upload(file(), part)).json.body.doc.content).to.equal('{')
  })

  for (const [name, schema, parts] of [
    ['text for a file', file(), [['name="doc"', 'a.png']]],
    ['a file for text', string(), [doc('a')]],
    ['two files for one', file(), [doc('a'), doc('b')]],
    ['more files than max()', array(file()).max(1), [doc('a'), doc('b')]],
  ] as [string, unknown, Part[]][]) {
    it(`refuses ${name}`, async () => {
      const { status, json } = await upload(schema, ...parts)
      expect([status, json.errors[0].pointer]).to.eql([400, '#/doc'])
    })
  }

  it('takes a file at its maxSize, and gives a 413 one byte later', async () => {
    expect((await upload(file().maxSize(3), doc('abc'))).json.body.doc.content).to.equal('abc')
    const { status, json, faults } = await upload(file().maxSize(3), doc('abcd'))
    expect([status, faults]).to.eql([413, ['#/doc maxSize']])
    expect(json.detail).to.equal('doc must be at most 3 bytes')
  })

  it('keeps a label and a message, and lets the last maxSize() win', async () => {
    const schema = file().label('Photo').maxSize(1).maxSize(2, '${path}: ${maxSize} at most')
    expect((await upload(schema, doc('ab'))).status).to.equal(200)
    expect((await upload(schema, doc('abc'))).json.detail).to.equal('Photo: 2 at most')
  })

  it('gives a 413 for a size that depends on another field', async () => {
    const sized = file().when('plan', { is: 'free', then: (schema) => schema.maxSize(1) })
    const app = await serving(Form({ plan: string(), doc: sized }))
    const send = (plan: string) => app.post(MULTIPART, multipart(doc('ab'), ['name="plan"', plan]))
    expect((await send('paid')).json.body.doc.content).to.equal('ab')
    expect((await send('free')).status).to.equal(413)
  })

  for (const [type, status] of [
    ['image/png', 200],
    ['IMAGE/WebP; a=b', 200],
    ['application/pdf', 200],
    ['application/pdfx', 400],
    ['text/html', 400],
  ] as const) {
    it(`answers ${status} to ${type} under types()`, async () => {
      const schema = file().types(['image/*', 'application/pdf'])
      const answer = await upload(schema, doc('a', `Content-Type: ${type}`))
      expect([answer.status, answer.faults]).to.eql([
        status,
        status === 400 ? ['#/doc types'] : undefined,
      ])
    })
  }

  it('lets an async test read the bytes', async () => {
    const schema = file().test('magic', async (value) => (await value?.slice(0, 2).text()) === 'PK')
    expect((await upload(schema, doc('PK'.padEnd(2 * MiB)))).status).to.equal(200)
    expect((await upload(schema, doc('MZ'))).faults).to.eql(['#/doc magic'])
  })

  it('is a Yup schema outside a route too', () => {
    const schema = file().maxSize(1).required()
    const valid = [new File(['a'], 'a'), new File(['ab'], 'a'), 'a', undefined].map((value) =>
      schema.isValidSync(value),
    )
    expect(valid).to.eql([true, false, false, false])
  })

  it('throws at once on a wrong declaration', () => {
    expect(() => file().maxSize('2mb' as never)).to.throw(TypeError, 'number of bytes')
    expect(() => file().types(['.png'])).to.throw(TypeError, '[".png"]')
    expect(() => file().types('image/png' as never)).to.throw(TypeError, 'media types')
  })

  it('has its like in other libraries', async () => {
    const app = await serving(Form(z.object({ doc: z.file(), count: z.number() })))
    const { json } = await app.post(MULTIPART, multipart(doc('a'), ['name="count"', '2']))
    expect(json.body).to.eql({ doc: { name: 'a.png', type: 'image/png', content: 'a' }, count: 2 })
  })

  it('keeps what a later Form of the route asks for', async () => {
    const app = await serving([Form({ token: string() }), Form({ doc: file().required() })])
    expect((await app.post(MULTIPART, multipart(doc('a')))).json.body.doc.content).to.equal('a')
  })

  describe('on disk', () => {
    const large = noise(2 * MiB)
    const Docs = Form({ doc: array(file().maxSize(3 * MiB)), title: string().max(1) })
    const modes = () => folder.files().map((name) => statSync(join(folder.path, name)).mode & 0o777)

    for (const [name, parts, count] of [
      ['small files stay in memory', [doc('a'), doc(noise(MiB / 2))], 0],
      ['small files share 1 MiB of memory', Array(3).fill(doc(noise(MiB / 2))), 1],
      ['a large file is private to the user', [doc(large)], 1],
      ['an undeclared file is not stored', [['name="x"; filename="a"', large]], 0],
    ] as [string, Part[], number][]) {
      it(name, async () => {
        const app = await serving(Docs, { handler: modes })
        const { json } = await app.post(MULTIPART, multipart(...parts))
        expect(json).to.eql(Array(count).fill(0o600))
      })
    }

    for (const [status, body, handler] of [
      [200, multipart(doc(large))],
      [400, multipart(doc(large), ['name="title"', 'long'])],
      [400, multipart(doc(large)).subarray(0, -20)],
      [413, multipart(doc(large), doc(noise(4 * MiB)))],
      [500, multipart(doc(large)), () => Promise.reject(new Error('Broken'))],
    ] as const) {
      it(`nothing is left once a ${status} has arrived`, async () => {
        const app = await serving(Docs, handler && { handler })
        expect((await app.post(MULTIPART, body)).status).to.equal(status)
        expect(folder.files()).to.eql([])
      })
    }

    it('a file lasts for as long as a reply streams it', async () => {
      const app = await serving(Docs, { handler: ({ body }) => reply.file(body.doc[0]) })
      const body = multipart(doc(large))
      const response = await fetch(app.url, {
        method: 'POST',
        headers: { 'content-type': MULTIPART },
        body,
      })
      expect(digest(await response.arrayBuffer())).to.equal(digest(large))
      await until(() => folder.files().length === 0)
    })

    it('a folder that cannot be written is a logged 500', async () => {
      process.env.TMPDIR = join(folder.path, 'missing')
      const app = await serving(Docs)
      const { status, text } = await app.post(MULTIPART, multipart(doc(large)))
      expect(status).to.equal(500)
      expect(text).not.to.include('missing')
      expect(app.errors.join()).to.include('ENOENT')
    })
  })
})
