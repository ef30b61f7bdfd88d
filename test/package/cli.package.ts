import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'chai'
import { Project, ROOT, tarball } from '../support/packed.js'

const STORE = `export function store(text: string): void {
  if (process.env.FAULT && text.includes('\\0')) throw new RangeError('NUL')
}`

const COMMONJS = `const { string } = require('yup')
const { Query, route, router } = require('yupera')
const api = router(route.get('/plain').use(Query({ q: string().max(9) })).handler(() => 1))
`

describe('the packed command', () => {
  let project: Project
  const setType = (type: string) => project.shell(`npm pkg set type=${type}`)

  /** What a line prints on stdout, and then its exit code. */
  const ending = (line: string) => project.shell(`${line} || echo "exit $?"`)

  before(async () => {
    project = await Project.install('command', [await tarball(), 'express@5', 'yup'])
    project.write('api.ts', readFileSync(join(ROOT, 'test/cli/fixtures/api.ts'), 'utf8'))
    project.write('store.ts', STORE)
    project.write('tsconfig.json', '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }')
  })

  it('needs fast-check only for check, and says so', async () => {
    expect(await ending('npx yupera routes api.ts')).to.include('POST    /notes')
    expect(await ending('npx yupera check api.ts 2>&1')).to.equal(
      'yupera: check needs fast-check: npm install --save-dev fast-check\nexit 2\n',
    )
  })

  describe('with fast-check', () => {
    before(() => project.shell('npm install --save-dev fast-check'))

    for (const version of ['20', '24']) {
      for (const type of ['module', 'commonjs']) {
        it(`runs all three on a TypeScript file, on Node ${version}, with type ${type}`, async () => {
          await setType(type)
          const node = await project.shell(`npx --yes node@${version} -p process.execPath`)
          const path = `export PATH="${join(node, '..')}:$PATH"`
          expect(await project.shell(`${path}; node -v`)).to.include(`v${version}.`)
          const yupera = (args: string, env = '') => ending(`${path}; ${env} npx yupera ${args}`)

          expect(JSON.parse(await yupera('routes api.ts --json'))[0].path).to.equal('/notes')

          const out = `${version}-${type}.yaml`
          expect(await yupera(`openapi api.ts --out ${out} --check`)).to.include('exit 1')
          await yupera(`openapi api.ts --out ${out}`)
          expect(project.read(out)).to.include('title: Notes').and.include('minLength: 1')

          expect(await yupera('check api.ts')).to.match(/1 of 1 routes gave a 2xx\. Seed: \d+\n$/)
          expect(await yupera('check api.ts', 'FAULT=1')).to.match(
            /RangeError: NUL\n +at store .*store\.ts:2:[^]*\nexit 1\n$/,
          )
        })
      }
    }

    it('loads JavaScript in either module format', async () => {
      project.write('whole.cjs', `${COMMONJS}module.exports = api`)
      project.write('named.cjs', `${COMMONJS}module.exports = { api }`)
      project.write('waits.mjs', "export const { api } = (await import('./named.cjs')).default")
      for (const file of ['whole.cjs', 'named.cjs', 'waits.mjs']) {
        expect(await ending(`npx yupera openapi ${file}`), file).to.include('"maxLength": 9')
      }
    })

    it('fails if the module never finishes loading', async () => {
      project.write('stuck.mjs', 'await new Promise(() => {})')
      expect(await ending('npx yupera routes stuck.mjs 2>&1')).to.match(/never settles\.\nexit 2/)
    })

    it('shows progress on a terminal, and only there', async () => {
      const line = 'node_modules/.bin/yupera check api.ts'
      expect(await project.shell(`script -qec '${line}' /dev/null < /dev/null`)).to.include(
        'now POST /notes',
      )
      expect(await project.shell(`${line} 2>&1`)).not.to.include('now POST')
    })
  })
})
