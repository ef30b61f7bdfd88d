import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect } from 'chai'
import { boolean, number, string } from 'yup'
import YAML from 'yaml'
import { anyOf, Bearer, Query, reply, route, router, step } from 'yupera'
import { openapi } from 'yupera/openapi'
import { changesBetween } from '../../src/cli/changes.js'
import { UsageError } from '../../src/cli/command.js'
import { dispatch } from '../../src/cli/dispatch.js'

const folder = mkdtempSync(join(tmpdir(), 'yupera-command-'))
const at = (name) => join(folder, name)

let modules = 0

/** Runs the command on a module with these exports. The packed command is tested elsewhere. */
function yupera(command, exports, ...flags) {
  const file = at(`api-${modules++}.ts`)
  globalThis.commandExports = exports
  const lines = Object.keys(exports).map(
    (name, index) =>
      `const e${index}: unknown = commandExports.${name}; export { e${index} as ${name} }`,
  )
  writeFileSync(file, lines.join('\n'))
  return dispatch([command, file, ...flags])
}

async function mistakeOf(running) {
  const error = await running.catch((error) => error)
  expect(error).to.be.instanceOf(UsageError)
  return error.message
}

const key = step
  .security('key', { type: 'apiKey', in: 'header', name: 'X-Key' }, { scopes: ['read'] })
  .returns(401)
  .run(() => reply.unauthorized())
const list = route
  .get('/notes')
  .use(Query({ page: number(), answer: string().oneOf(['no', '2024-01-31', '1:20']) }))
  .returns({ ok: boolean().required() })
  .handler(() => ({ ok: true }))
const remove = route
  .delete('/notes/:id')
  .use(anyOf(key, Bearer()))
  .returns(204)
  .handler(() => {})
const ping = route
  .get('/ping')
  .doc({ hidden: true })
  .use(Bearer({ optional: true }))
  .handler(() => 1)
const api = router(list, remove, ping)

describe('the command', () => {
  before(() => writeFileSync(at('package.json'), '{ "name": "notes", "version": "2.1.0" }'))
  after(() => {
    delete globalThis.commandExports
    rmSync(folder, { recursive: true })
  })

  it('has help, for itself and for each command', async () => {
    expect((await dispatch(['--help'])).output).to.match(/routes[^]*openapi[^]*check/)
    expect((await dispatch(['openapi', '-h'])).output).to.include('--out F')
  })

  for (const [message, ...args] of [
    [/^Name a command/],
    [/^There is no command "constructor"/, 'constructor'],
    [/^Name one module/, 'routes'],
    [/^There is no file nowhere\.ts/, 'routes', 'nowhere.ts'],
    [/^There is no file http:/, 'check', 'http://localhost:3000'],
    [/^Unknown option '--jsn'\. See "yupera routes --help"/, 'routes', 'a.ts', '--jsn'],
    [/^--check needs the file/, 'openapi', 'a.ts', '--check'],
    [/^--out ends in/, 'openapi', 'a.ts', '--out', 'a.ts'],
    [/^--seed takes a whole number/, 'check', 'a.ts', '--seed', '1.5'],
    [/^--header takes a name(?!.*hunter2)/, 'check', 'a.ts', '--header', 'Bearer hunter2'],
  ]) {
    it(`refuses "${args.join(' ')}"`, async () =>
      void expect(await mistakeOf(dispatch(args))).to.match(message))
  }

  describe('finds the router', () => {
    const countOf = async (...args) =>
      JSON.parse((await yupera('routes', ...args, '--json')).output).length
    const [one, other] = [router(list), router(ping, remove)]

    it('that is the default export, holds the others, or is named', async () => {
      expect(await countOf({ other, default: one })).to.equal(1)
      expect(await countOf({ one, all: router(one.prefix('/v1'), other), other })).to.equal(3)
      expect(await countOf({ other, default: one }, '--export', 'other')).to.equal(2)
    })

    it('or says why it cannot', async () => {
      expect(await mistakeOf(countOf({ list }))).to.include('exports no router')
      expect(await mistakeOf(countOf({ one, other }))).to.include('with --export: one, other.')
      // One may be the other with a test database, so neither is taken for the outer one.
      expect(await mistakeOf(countOf({ one, copy: one.logger(false) }))).to.include('--export')
      writeFileSync(at('throws.ts'), "\nthrow new Error('DATABASE_URL is not set')")
      expect(await mistakeOf(dispatch(['routes', at('throws.ts')]))).to.match(
        /could not be loaded\.\nError: DATABASE_URL is not set\n +at .*throws\.ts:2/,
      )
    })
  })

  describe('routes', () => {
    it('prints a table', async () => {
      expect((await yupera('routes', { api })).output.split('\n')).to.deep.equal([
        'Method  Path            Security             Statuses',
        'GET     /notes          -                    200 400',
        'DELETE  /notes/:id      key(read) or bearer  204 400 401',
        'GET     /ping (hidden)  bearer or none       2XX 401',
        '',
      ])
    })

    it('prints JSON', async () => {
      expect(JSON.parse((await yupera('routes', { api }, '--json')).output)[1]).to.deep.equal({
        method: 'DELETE',
        path: '/notes/:id',
        security: [{ key: ['read'] }, { bearer: [] }],
        statuses: ['204', '400', '401'],
        hidden: false,
      })
    })
  })

  describe('openapi', () => {
    const document = openapi(api, { title: 'notes', version: '2.1.0' })

    it('prints the document, named by package.json or by the export info', async () => {
      expect(JSON.parse((await yupera('openapi', { api })).output)).to.deep.equal(document)
      const { output } = await yupera('openapi', { api, info: { title: 'Shop', openapi: '3.0' } })
      expect(JSON.parse(output)).to.deep.include({ info: { title: 'Shop', version: '2.1.0' } })
      expect(JSON.parse(output).openapi).to.match(/^3\.0/)
    })

    it('writes YAML that both of its versions read alike', async () => {
      await yupera('openapi', { api }, '--out', at('new/openapi.yaml'))
      const text = readFileSync(at('new/openapi.yaml'), 'utf8')
      for (const version of ['1.1', '1.2'])
        expect(YAML.parse(text, { version })).to.deep.equal(document)
    })

    for (const name of ['openapi.json', 'openapi.yml']) {
      it(`checks ${name}, and does not write it`, async () => {
        const check = (api) => yupera('openapi', { api }, '--out', at(name), '--check')
        expect(await check(api)).to.include({ failed: true })
        writeFileSync(at(name), '{')
        expect((await check(api)).output).to.include('cannot be parsed')

        writeFileSync(at(name), JSON.stringify(document))
        expect(await check(api)).to.deep.equal({ output: `${at(name)} is up to date.\n` })
        const { output, failed } = await check(router(list))
        expect(failed).to.equal(true)
        expect(output).to.include('\n- paths > /notes/{id}: {"delete":')
        expect(readFileSync(at(name), 'utf8')).to.equal(JSON.stringify(document))
      })
    }

    it('says so if the file cannot be written', async () => {
      mkdirSync(at('folder.json'))
      expect(await mistakeOf(yupera('openapi', { api }, '--out', at('folder.json')))).to.include(
        'EISDIR',
      )
    })

    it('shows each change where it is', () => {
      const old = { same: 1, gone: 1, list: ['a', 'c'], pair: [{ max: 1 }, 2] }
      const now = { same: 1, list: ['a', 'b', 'c'], pair: [{ max: 2 }, 2], constructor: '\x9b' }
      expect(changesBetween(old, now)).to.deep.equal([
        '- gone: 1',
        '+ list: "b"',
        '~ pair > 0 > max: 1 -> 2',
        '+ constructor: "\\u009b"',
      ])
    })
  })

  describe('check', () => {
    it('fails if every request was refused', async () => {
      const refusing = route.get('/a').returns(403)
      const api = router(refusing.handler(() => reply.forbidden()))
      const { output, failed } = await yupera('check', { api }, '--runs', '1')
      expect([output.includes('Nothing was tested'), failed]).to.eql([true, true])
    })

    it('takes options from the module and from flags', async () => {
      const seen = new Set()
      const api = router(
        ping,
        route.get('/a').handler(({ req }) => void seen.add(`${req.headers.a} ${req.headers.b}`)),
      )
      const checkOptions = { headers: () => ({ A: 'module', b: 'module' }), seed: 1 }
      const result = await yupera(
        'check',
        { api, checkOptions },
        '--header',
        'a: flag',
        '--seed',
        '9',
        '--route',
        'GET /a',
      )
      expect(result).to.have.keys('output')
      expect(result.output).to.include('1 of 1 routes gave a 2xx. Seed: 9')
      expect([...seen]).to.deep.equal(['flag module'])
    })

    it('fails with what it found', async () => {
      const { output, failed } = await yupera('check', {
        api: router(route.get('/').handler(() => Array(-1))),
      })
      expect(failed).to.equal(true)
      expect(output).to.include('1) GET / [server-error]')
    })

    it('tells a wrong option in a sentence', async () => {
      expect(await mistakeOf(yupera('check', { api }, '--route', 'GET /x'))).to.match(
        /^there is no route "GET \/x"/,
      )
    })
  })
})
