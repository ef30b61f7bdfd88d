import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect } from 'chai'
import { blocksOf, readPage } from '../docs/pages.js'
import { EXPRESS_5, Project, run, tarball } from '../support/packed.js'

const PEERS = ['swagger-ui-dist', 'fast-check', 'typebox', '@tanstack/query-core']
const JEST = ['jest@30', '@types/jest@30', 'ts-jest@29', 'typescript@6', 'babel-jest@30']
const BABEL = ['@babel/core@7', '@babel/preset-env@7', '@babel/preset-typescript@7']
const OTHERS = ['vitest@4', 'esbuild', 'serverless-http@4']

async function installTools() {
  const packages = [await tarball(), ...EXPRESS_5, ...PEERS, ...JEST, ...BABEL, ...OTHERS]
  const project = await Project.install('with-tools', packages, 'commonjs')
  for (const file of ['tour.cjs', 'runner.spec.ts', 'two-copies.mjs']) project.copy(file)
  return project
}

const recipe = (heading) =>
  blocksOf(readPage('docs/recipes.md')).find((block) => block.heading === heading).code

describe('a CommonJS project', () => {
  let project: Project
  before(async () => void (project = await installTools()))

  async function expectToPass(runner) {
    const report = JSON.parse(await project.shell(`npx ${runner}`))
    expect(report).to.include({ numPassedTests: 3, numTotalTests: 3 })
  }

  for (const options of [{ module: 'commonjs' }, { module: 'nodenext', isolatedModules: true }]) {
    it(`tests with a stock ts-jest, under \`module: ${options.module}\``, async () => {
      const usual = { strict: true, target: 'es2022', skipLibCheck: true, types: ['jest', 'node'] }
      project.write('tsconfig.json', JSON.stringify({ compilerOptions: { ...usual, ...options } }))
      await expectToPass('jest --json --preset ts-jest')
    })
  }

  it('tests with babel-jest', async () => {
    const presets = [
      ['@babel/preset-env', { targets: { node: 'current' } }],
      '@babel/preset-typescript',
    ]
    project.write('babel.config.json', JSON.stringify({ presets }))
    await expectToPass('jest --json')
  })

  it('tests with Vitest', () => expectToPass('vitest run --globals --reporter json'))

  it('mixes the values of require() and import, where those are two copies', async () => {
    await project.shell('node --no-experimental-require-module two-copies.mjs')
  })

  describe('bundled by esbuild as the recipe says', () => {
    before(async () => {
      project.copy('bundled.ts')
      await project.shell(`cp bundled.ts main.ts\n${recipe('Bundling')}`)
    })

    for (const bundle of ['main.cjs', 'main.mjs']) {
      it(`serves docs() from ${bundle}, with only the UI beside it`, async () => {
        const shipped = Project.empty(`shipped-${bundle}`)
        shipped.write('package.json', '{}')
        const output = await shipped.shell(`mkdir node_modules
          cp -r '${project.folder}/node_modules/swagger-ui-dist' node_modules
          cp '${project.folder}/out/${bundle}' .
          node ${bundle}`)
        expect(output).to.equal('Done\n')
      })
    }
  })

  describe('on Lambda, as the recipe says', () => {
    let handler
    before(async () => {
      project.copy('lambda-api.ts')
      const code = recipe('AWS Lambda').replace(
        /^declare const api.*/m,
        "import { api } from './lambda-api'",
      )
      project.write('lambda.ts', code)
      await run(
        'npx',
        ['esbuild', 'lambda.ts', '--bundle', '--platform=node', '--outfile=out/lambda.cjs'],
        project.folder,
      )
      ;({ handler } = createRequire(import.meta.url)(join(project.folder, 'out/lambda.cjs')))
    })

    /** Sends the event of API Gateway's HTTP APIs and of function URLs. */
    function call(method, target, more = {}) {
      const [rawPath, rawQueryString = ''] = target.split('?')
      const requestContext = { http: { method, sourceIp: '192.0.2.1' } }
      return handler(
        { version: '2.0', rawPath, rawQueryString, requestContext, headers: {}, ...more },
        {},
      )
    }
    const post = (body) =>
      call('POST', '/notes', {
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      })

    it('reads JSON, a query and cookies, strips the reply and cleans up', async () => {
      const created = await post({ text: 'thé' })
      expect(created).to.include({ statusCode: 201, body: '{"text":"thé"}' })
      expect(created.cookies[0]).to.match(/^seen=yes/)
      const { body } = await call('GET', '/state?page=2', { cookies: ['seen=yes'] })
      expect(JSON.parse(body)).to.eql({ page: 2, seen: 'yes', cleanups: 1, aborted: false })
    })

    it('answers with problems', async () => {
      for (const [status, res] of [
        [400, await post({})],
        [404, await call('GET', '/nowhere')],
      ]) {
        expect([res.statusCode, JSON.parse(res.body).status]).to.eql([status, status])
      }
    })

    it('takes and sends bytes', async () => {
      const bytes = Buffer.from([0x89, 0, 0xff])
      const form = new FormData()
      form.set('image', new File([bytes], 'a.png'))
      const encoded = new Response(form)
      const res = await call('POST', '/images', {
        headers: Object.fromEntries(encoded.headers),
        body: Buffer.from(await encoded.arrayBuffer()).toString('base64'),
        isBase64Encoded: true,
      })
      expect(res).to.include({
        statusCode: 200,
        isBase64Encoded: true,
        body: bytes.toString('base64'),
      })
    })

    it('sends a stream whole', async () => {
      expect(await call('GET', '/lines')).to.include({ statusCode: 200, body: 'one\ntwo\n' })
    })
  })
})
