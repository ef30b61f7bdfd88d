import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect } from 'chai'
import { parse } from 'yaml'
import { mounted } from '../support/mounted.js'
import { pages, root, samplesOf } from './pages.js'

const faults = async (sent) =>
  (await sent.expect(400)).body.errors.map(({ pointer, code }) => `${pointer} ${code}`)

const checks = {
  async 'Rules across fields'(app) {
    const post = (body) => app.post('/bookings').send({ from: '2024-05-02', ...body })
    await post({ to: '2024-05-03', phone: '1' }).expect(200)
    expect(await faults(post({ to: '2024-05-01', phone: '1' }))).to.eql(['#/to min'])
    expect(await faults(post({ to: '2024-05-03' }))).to.eql(['# contact'])
  },
  async 'Conditional rules'(app) {
    const post = (body) => app.post('/deliveries').send(body)
    await post({ method: 'pickup', address: 'x' }).expect(200, { method: 'pickup' })
    await post({ method: 'post', address: 'x' }).expect(200, { method: 'post', address: 'x' })
    expect((await faults(post({ method: 'post' })))[0]).to.match(/^#\/address /)
  },
  async 'A database check'(app) {
    const post = (body) => app.post('/users').send(body)
    await post({ name: 'new', team: 'core' }).expect(201)
    await post({ name: 'admin', team: 'core' }).expect(409)
    expect(await faults(post({ name: 'new', team: 'none' }))).to.eql(['#/team exists'])
  },
  async 'Sanitising with validator'(app) {
    const post = (body) => app.post('/contacts').send(body)
    await post({ email: 'A@Example.com', name: ' a\0b ' }).expect({
      email: 'a@example.com',
      name: 'ab',
    })
    const found = await faults(post({ email: [], name: 'a', iban: 'x' }))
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
    for (const body of [{ name: '' }, { name: null }, { nmae: 'x' }]) await patch(body).expect(400)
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

  const page = pages.find(({ name }) => name === 'docs/recipes.md')
  for (const { heading, code, line } of samplesOf(page)) {
    it(`works: ${heading}`, async () => {
      const file = join(folder, `${line}.ts`)
      writeFileSync(file, code)
      await checks[heading](mounted((await import(pathToFileURL(file).href)).api))
    })
  }
})
