import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect } from 'chai'
import openapiTS, { astToString } from 'openapi-typescript'
import ts from 'typescript'
import { openapi } from 'yupera/openapi'
import { serve } from 'yupera/server'
import { api } from '../../examples/app.js'
import { pool } from '../../examples/users.js'
import { assertValidDocument } from '../support/openapi.js'
import { info } from './describe.js'
import { callExample } from './fixtures/consumer.js'

const here = fileURLToPath(new URL('.', import.meta.url))

describe('the document of an example', () => {
  const folder = new URL('../../examples/', import.meta.url)
  const names = readdirSync(folder).filter(
    (name) =>
      name.endsWith('.ts') &&
      /^export const api\b/m.test(readFileSync(new URL(name, folder), 'utf8')),
  )

  it('is checked for each example', () => {
    expect(names).to.include.members(
      ['app', 'divide', 'download', 'live', 'upload', 'users', 'webhook'].map(
        (name) => name + '.ts',
      ),
    )
  })

  for (const name of names) {
    it(`is valid, and compiles under strict Ajv: ${name}`, async () => {
      const document = openapi((await import(new URL(name, folder).href)).api, info)
      expect(document.paths).to.not.be.empty
      await assertValidDocument(document)
    })
  }
})

describe('a client from openapi-typescript and openapi-fetch', () => {
  it('type-checks against the document', async function () {
    this.timeout(120_000)
    const types = astToString(await openapiTS(JSON.stringify(openapi(api, info))))
    const options = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: ts.ModuleKind.NodeNext,
      lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
      types: [],
    }
    const host = ts.createCompilerHost(options)
    const { fileExists, readFile } = host
    const isGenerated = (path: string) => resolve(path) === join(here, 'fixtures', 'api.ts')
    host.fileExists = (path) => isGenerated(path) || fileExists(path)
    host.readFile = (path) => (isGenerated(path) ? types : readFile(path))
    const program = ts.createProgram([join(here, 'fixtures', 'consumer.ts')], options, host)
    expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).to.equal('')
  })

  it('calls the live example', async () => {
    const { length } = pool.rows
    const running = await serve(api, { port: 0, host: '127.0.0.1', logger: false })
    try {
      expect(await callExample(running.url)).to.deep.equal({
        name: 'new',
        role: 'member',
        names: ['admin'],
        pointer: '#/divisor',
        status: 401,
      })
    } finally {
      pool.rows.length = length
      await running.close()
    }
  })
})
