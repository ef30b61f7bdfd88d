import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect } from 'chai'
import { openapi } from 'yupera/openapi'
import { serve, type RunningServer } from 'yupera/server'
import { api, info } from '../openapi/fixtures/petstore.js'
import { VERSIONS, withTools, type Tools } from '../openapi/tools.js'
import * as sent from './generators/sent.js'

const rex = { id: 1, name: 'Rex', photoUrls: [], category: null }
const ada = { username: 'ada' }
const { page, labels, ids, since, open } = sent.search

// A 2xx alone would not show that the server read what was meant. The rest have no body.
const ANSWERS: Record<string, unknown> = {
  updatePet: sent.pet,
  addPet: sent.pet,
  findPetsByStatus: [{ ...rex, status: 'sold' }],
  findPetsByTags: [{ ...rex, tags: [{ name: 'a' }, { name: 'b' }] }],
  getPetById: { ...rex, id: 7 },
  updatePetWithForm: { ...rex, name: 'Max' },
  uploadFile: { note: 'a', size: 3 },
  getInventory: { sold: 2 },
  placeOrder: sent.order,
  getOrderById: { id: 1, petId: 1, quantity: 2, complete: false },
  createUser: ada,
  createUsersWithListInput: [ada],
  loginUser: 'ada',
  getUserByName: ada,
  addVisit: sent.visit,
  changeVisit: { size: {} },
  searchVisits: {
    ...{ page, labels, ids, since, open },
    filter: { tags: ['a', 'b'], age: { min: 2 } },
    sort: [{ by: 'name', down: true }],
  },
  addNote: sent.note,
  signUp: sent.signup,
  addPhotos: { sizes: [3, 3], caption: sent.caption, marks: sent.marks },
  setAvatar: { size: 3 },
  addOwner: { name: 'Ada', size: 3 },
  getSession: { token: 'abc', branch: 3 },
  getReport: 'a,b',
  getScan: 'png',
  watchArrivals: { kind: 'cat', lives: 9 },
}

const compilerOptions = {
  strict: true,
  noEmit: true,
  module: 'preserve',
  target: 'es2022',
  lib: ['es2023', 'dom'],
  types: [],
}

describe('an SDK generated from the document', () => {
  let tools: Tools
  let running: RunningServer
  before(async () => {
    running = await serve(api, { port: 0, host: '127.0.0.1', logger: false, shutdown: false })
    tools = await withTools('generators', [
      'orval@8',
      '@hey-api/openapi-ts@0.99',
      'typescript@~6.0',
    ])
    cpSync(new URL('generators', import.meta.url), tools.project.folder, { recursive: true })
  })
  after(() => running.close())

  /** Each makes an SDK in `folder`, and gives the file that holds its types. */
  const generators = {
    async orval(input: string, folder: string) {
      const output = { target: `${folder}/sdk.ts`, client: 'fetch', baseUrl: running.url }
      tools.project.write(
        'orval.config.js',
        `export default ${JSON.stringify({ pets: { input, output } })}`,
      )
      await tools.tool('orval')
      return output.target
    },
    async 'hey-api'(input: string, folder: string) {
      await tools.tool('openapi-ts', '--input', input, '--output', `${folder}/sdk`, '--no-log-file')
      return `${folder}/sdk/types.gen.ts`
    },
  }

  for (const [name, generate] of Object.entries(generators)) {
    for (const version of VERSIONS) {
      it(`compiles, knows every type and calls every operation: ${name}, OpenAPI ${version}`, async () => {
        const { project, tool } = tools
        const folder = `${name}-${version}`
        const document = openapi(api, {
          ...info,
          openapi: version,
          servers: [{ url: running.url }],
        })
        project.write(`${folder}.json`, JSON.stringify(document))
        const types = project.read(await generate(`./${folder}.json`, folder))
        const calling = join(project.folder, folder, 'calls.ts')
        cpSync(join(project.folder, `${name}.ts`), calling)
        project.write(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions }))
        await tool('tsc', '--project', folder)

        // orval's own code takes headers of any type, and neither generator reads `itemSchema`.
        const declared = types
          .replace(/^.*RequestInit\['headers'\].*$/gm, '')
          .replace(/(?:WatchArrivalsResponses|watchArrivalsResponse200) = [^}]*/, '')
        expect(declared.match(/^.*\bunknown\b.*$/gm)).to.equal(null)

        const { calls } = await import(pathToFileURL(calling).href)
        const operations = Object.values(document.paths).flatMap((one) => Object.values(one))
        expect(calls).to.have.all.keys(operations.map(({ operationId }) => operationId!))
        for (const id of Object.keys(calls)) {
          const { data, error, response, status = response?.status } = await calls[id]()
          const answer = data instanceof Blob ? await data.text() : data
          expect(status, `${id}: ${JSON.stringify(error ?? data)}`).to.be.within(200, 299)
          if (status !== 204) expect(answer, id).to.deep.equal(ANSWERS[id])
        }
      })
    }
  }
})
