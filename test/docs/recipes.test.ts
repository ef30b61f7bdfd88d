import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect } from 'chai'
import { parse } from 'yaml'
import { route, router } from 'yupera'
import { mounted } from '../support/mounted.js'
import { readPage, root, samplesOf } from './pages.js'

const faults = async (sent) =>
  (await sent.expect(400)).body.errors.map(({ pointer, code }) => `${pointer} ${code}`)

const posts = [1, 2, 3, 4].map((id) => ({ id, title: `Post ${id}` }))

/** What the recipes `declare`. */
const declared = {
  postsAfter: async (after, limit) => posts.filter(({ id }) => id > after).slice(0, limit),
  secret: 'for signing cookies',
  isPassword: async (name, password) => name === 'admin' && password === 'right',
  nameOf: (token) => (token === 'secret-token' ? 'admin' : undefined),
  db: { hasTeam: async (name) => name === 'core' },
  api: router(
    route
      .get('/ping')
      .returns(204)
      .handler(() => {}),
  ),
}

const checks = {
  async Pagination(app) {
    await app.get('/posts?limit=2').expect({ items: posts.slice(0, 2), next: 2 })
    await app.get('/posts?limit=2&after=2').expect({ items: posts.slice(2) })
    await app.get('/posts?limit=101').expect(400)
  },
  async Sessions(app) {
    const signIn = (password) => app.post('/session').send({ name: 'admin', password })
    const cookieOf = ({ headers }) => headers['set-cookie']?.[0].split(';')[0]
    await app.get('/me').expect(401)
    expect(cookieOf(await signIn('wrong').expect(401))).to.equal(undefined)
    const first = cookieOf(await signIn('right').expect(204))
    await app.get('/me').set('cookie', first).expect(200, '"admin"')
    const second = cookieOf(await signIn('right').set('cookie', first))
    await app.get('/me').set('cookie', first).expect(401)
    await app.get('/me').set('cookie', second).expect(200)
  },
  async 'Rules across fields'(app) {
    const post = (body) => app.post('/bookings').send({ from: '2024-05-02', ...body })
    await post({ to: '2024-05-03', phone: '1' }).expect(200)
    expect(await faults(post({ to: '2024-05-01', phone: '1' }))).to.eql(['#/to min'])
    expect(await faults(post({ to: '2024-05-03' }))).to.eql(['# contact'])
  },
  async 'Conditional rules'(app) {
    const post = (body) => app.post('/deliveries').send(body)
    await post({ method: 'pickup', on: '2024-02-29' }).expect(200, '"2024-02-29"')
    await post({ method: 'post', address: 'x' }).expect(200, '"x"')
    expect((await faults(post({ method: 'post', on: '2024-02-29' })))[0]).to.match(/^#\/address /)
  },
  async 'A database check'(app) {
    await app.post('/members').send({ team: 'core' }).expect(200)
    expect(await faults(app.post('/members').send({ team: 'none' }))).to.eql(['#/team exists'])
  },
  async 'Sanitising with validator'(app) {
    const post = (body) => app.post('/contacts').send(body)
    await post({ name: 'a\0b' }).expect({ name: 'ab' })
    const found = await faults(post({ name: [], iban: 'x' }))
    expect(found).to.have.length(2).and.include('#/iban iban')
  },
  async 'Renaming keys'(app) {
    await app.get('/search?q=tea&page_size=5&other=1').expect({ text: 'tea', pageSize: 5 })
    await app.get('/search?text=tea&pageSize=5').expect({ text: 'tea', pageSize: 5 })
  },
  async 'A PATCH body'(app) {
    const patch = (body) => app.patch('/profile').send(body)
    await patch({ name: 'root' }).expect({ name: 'root', bio: 'Hello' })
    await patch({ bio: null }).expect({ name: 'root', bio: null })
    for (const body of [{ name: '' }, { name: null }]) await patch(body).expect(400)
  },
  async 'Optional and required sign-in'(app) {
    await app.get('/hello').expect('"stranger"')
    await app.get('/hello').auth('wrong', { type: 'bearer' }).expect(401)
    await app.get('/me').expect(401)
    await app.get('/me').auth('secret-token', { type: 'bearer' }).expect('"admin"')
  },
  async 'OpenAPI as YAML'(app) {
    const { body, type } = await app.get('/openapi.yaml').responseType('blob')
    expect(type).to.equal('application/yaml')
    expect(parse(String(body)).paths).to.have.keys('/ping')
  },
}

describe('a recipe', () => {
  // Inside the package, so that its imports resolve.
  let folder
  before(() => (folder = mkdtempSync(join(root, 'test/docs/recipes-'))))
  after(() => rmSync(folder, { recursive: true }))

  before(() => Object.assign(globalThis, declared))
  after(() => Object.keys(declared).forEach((name) => delete globalThis[name]))

  // A package test runs the one for Lambda, in a bundle.
  const recipes = samplesOf(readPage('docs/recipes.md')).filter(
    ({ heading }) => heading !== 'AWS Lambda',
  )
  for (const { heading, code, line } of recipes) {
    it(`works: ${heading}`, async () => {
      const file = join(folder, `${line}.ts`)
      writeFileSync(file, code)
      await checks[heading](mounted(...Object.values(await import(pathToFileURL(file).href))))
    })
  }
})
