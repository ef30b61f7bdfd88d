import { expect } from 'chai'
import { gzipSync } from 'node:zlib'
import { array, boolean, date, number, object, string } from 'yup'
import { Form } from 'yupera'
import {
  BOUNDARY,
  closeServers,
  JSON_TYPE,
  multipart,
  MULTIPART,
  serving,
  URL_ENCODED,
  type Part,
} from './app.js'

describe('Form', () => {
  afterEach(closeServers)

  const Profile = Form({
    name: string(),
    age: number(),
    news: boolean(),
    born: date(),
    tags: array(string().required()),
    home: object({ city: string().required(), zip: number() }).optional(),
    pets: array(object({ name: string().required(), legs: number() })),
  })
  const latin1 = (text: string) => Buffer.from(text, 'latin1')

  for (const [search, body] of [
    ['name=Zo%C3%AB+K&age=7&extra=1', { name: 'Zoë K', age: 7 }],
    ['name=&age=&news=&born=', { name: '' }],
    ['news=on&born=2024-02-29', { news: true, born: '2024-02-29T00:00:00.000Z' }],
    ['tags=a', { tags: ['a'] }],
    ['tags=a&tags=b', { tags: ['a', 'b'] }],
    ['tags[]=a&tags[]=b', { tags: ['a', 'b'] }],
    ['tags[1]=b&tags[0]=a', { tags: ['a', 'b'] }],
    ['home[city]=Oslo&home[zip]=150', { home: { city: 'Oslo', zip: 150 } }],
    ['pets[0][name]=a&pets[1][name]=b', { pets: [{ name: 'a' }, { name: 'b' }] }],
    [
      'pets[][name]=a&pets[][legs]=4&pets[][name]=b',
      { pets: [{ name: 'a', legs: 4 }, { name: 'b' }] },
    ],
    ['name=a%0D%0A--b%0D%0A', { name: 'a\r\n--b\r\n' }],
    ['__proto__[age]=1&constructor[prototype][age]=1&toString=1', {}],
    ['', {}],
  ] as const) {
    it(`reads "${search}" alike in both encodings`, async () => {
      const app = await serving(Profile)
      const parts = [...new URLSearchParams(search)].map(([k, v]): Part => [`name="${k}"`, v])
      expect((await app.post(URL_ENCODED, search)).json).to.eql({ body })
      expect((await app.post(MULTIPART, multipart(...parts))).json).to.eql({ body })
      expect({}).not.to.have.property('age')
    })
  }

  it('points at each field that breaks the schema', async () => {
    const { status, json } = await (await serving(Profile)).post(URL_ENCODED, 'name=a&name=b&age=x')
    expect(status).to.equal(400)
    expect(json.errors.map((error) => `${error.in} ${error.pointer}`)).to.have.members([
      'body #/name',
      'body #/age',
    ])
  })

  const spellings: [string, string, string | Buffer][] = [
    ['Latin-1, by its charset', `${URL_ENCODED}; charset=ISO-8859-1`, 'name=Zo%EB'],
    ['Latin-1, by _charset_', URL_ENCODED, 'name=Zo%EB&_charset_=windows-1252'],
    ['UTF-8 that is not escaped', URL_ENCODED, 'name=Zoë'],
    ['a saved file', URL_ENCODED, '\uFEFFname=Zo%C3%AB\r\n'],
    ['Latin-1 parts', `${MULTIPART}; charset=latin1`, multipart(['name="name"', latin1('Zoë')])],
    [
      'one Latin-1 part',
      MULTIPART,
      multipart(['name="name"', latin1('Zoë'), 'Content-Type: text/plain; charset=ISO-8859-1']),
    ],
    [
      'parts after _charset_',
      MULTIPART,
      multipart(['name="_charset_"', 'windows-1252'], ['name="name"', latin1('Zoë')]),
    ],
    ['a name without quotes', MULTIPART, multipart(['name=name', 'Zoë'])],
    [
      'a quoted boundary',
      `multipart/form-data; BOUNDARY="${BOUNDARY}"`,
      multipart(['name="name"', 'Zoë', 'Content-Transfer-Encoding: 8bit']),
    ],
    ['a preamble and an epilogue', MULTIPART, `Hi\r\n${multipart(['name="name"', 'Zoë'])}Bye`],
    ['no last line break', MULTIPART, multipart(['name="name"', 'Zoë']).subarray(0, -2)],
  ]
  for (const [name, type, bytes] of spellings) {
    it(`reads the same value from ${name}`, async () => {
      const { json } = await (await serving(Profile)).post(type, bytes)
      expect(json).to.eql({ body: { name: 'Zoë' } })
    })
  }

  for (const [type, bytes] of [
    [URL_ENCODED, Buffer.from('age=7')],
    [MULTIPART, multipart(['name="age"', '7'])],
  ] as const) {
    it(`inflates ${type}`, async () => {
      const app = await serving(Profile)
      const { json } = await app.post(type, gzipSync(bytes), { 'content-encoding': 'gzip' })
      expect(json).to.eql({ body: { age: 7 } })
    })
  }

  for (const [type, bytes] of [
    [URL_ENCODED, 'name=Zo%EB'],
    [MULTIPART, multipart(['name="name"', latin1('Zoë')])],
  ] as const) {
    it(`names the field and the encoding for bad bytes in ${type}`, async () => {
      const { status, json, faults } = await (await serving(Profile)).post(type, bytes)
      expect([status, faults]).to.eql([400, ['#/name encoding']])
      expect(json.detail).to.include('not valid UTF-8')
    })
  }

  describe('a JSON part', () => {
    const send = async (json: string, disposition = 'name="home"') =>
      (await serving(Profile)).post(
        MULTIPART,
        multipart([disposition, json, `Content-Type: ${JSON_TYPE}`]),
      )

    for (const more of ['', '; filename="blob"', '; filename="home.json"']) {
      it(`is parsed and stripped under name="home"${more}`, async () => {
        const { json } = await send('{"city":"Oslo","zip":150,"x":1}', `name="home"${more}`)
        expect(json).to.eql({ body: { home: { city: 'Oslo', zip: 150 } } })
      })
    }

    it('is checked against its schema', async () => {
      const { status, json } = await send('{"zip":150}')
      expect([status, json.errors[0].pointer]).to.eql([400, '#/home/city'])
    })

    it('is named if it is malformed', async () => {
      const { status, faults } = await send('{"city":')
      expect([status, faults]).to.eql([400, ['#/home syntax']])
    })
  })

  const whole = multipart(['name="name"', 'a']).toString()
  for (const [name, type, bytes, detail] of [
    ['no boundary', 'multipart/form-data', whole, 'no valid boundary'],
    ['another boundary', 'multipart/form-data; boundary=b', whole, 'before its closing boundary'],
    ['no closing boundary', MULTIPART, whole.slice(0, -4), 'before its closing boundary'],
    ['bare line feeds', MULTIPART, whole.replaceAll('\r', ''), 'CRLF'],
    ['a part without a name', MULTIPART, multipart(['filename="a"', 'a']), 'Content-Disposition'],
    [
      'a base64 part',
      MULTIPART,
      multipart(['name="name"', 'YQ==', 'Content-Transfer-Encoding: base64']),
      'Content-Transfer-Encoding',
    ],
    [
      'headers that would have to be cut',
      MULTIPART,
      multipart([`name="name"; x=${'x'.repeat(90_000)}; filename="a"`, 'a']),
      'headers',
    ],
  ] as const) {
    it(`refuses multipart with ${name}`, async () => {
      const { status, json } = await (await serving(Profile)).post(type, bytes)
      expect(status).to.equal(400)
      expect(json.detail).to.include(detail)
    })
  }

  it('refuses JSON, and names the types that it takes', async () => {
    const { status, json } = await (await serving(Profile)).post(JSON_TYPE, '{}')
    expect(status).to.equal(415)
    expect(json.detail).to.equal(`The Content-Type must be ${URL_ENCODED} or multipart/form-data.`)
  })

  it('needs a body unless its schema is optional', async () => {
    expect((await (await serving(Profile)).post(undefined)).faults).to.eql(['# required'])
    const optional = await serving(Form(object({ name: string().required() }).optional()))
    const { status, json } = await optional.post(undefined)
    expect([status, json]).to.eql([200, {}])
  })

  it('names an unknown part under exact()', async () => {
    const app = await serving(Form(object({ name: string() }).exact()))
    const { status, text } = await app.post(MULTIPART, multipart(['name="cv"; filename="a"', 'a']))
    expect(status).to.equal(400)
    expect(text).to.include('cv')
  })
})
