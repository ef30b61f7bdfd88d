import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'chai'
import { COMPILERS, EXPRESS_5, Project, run, tarball, withExpress } from '../support/packed.js'

const fixture = (name: string) => readFileSync(new URL(`contract/${name}`, import.meta.url), 'utf8')

const each = (count: number, write: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => write(n)).join('\n')

/** Four routes, with schemas of their own. */
const resource = (n: number) => `
const New${n} = object({ name${n}: string().required(), tags: array(string().required()), note: string().nullable(),
  role: string().oneOf(['a', 'b'] as const), address: object({ city: string(), zip: string() }).optional() })
const Item${n} = object({ id: number().required(), name${n}: string().required(), at: date().required(),
  tags: array(string().required()), note: string().nullable(), address: object({ city: string(), zip: string() }).optional() })
const routes${n} = router(
  route.get('/r${n}').use(Query({ q${n}: string(), page: number().default(1) })).returns(array(Item${n}).required()).handler(todo),
  route.get('/r${n}/:id(int)').returns(Item${n}).returns(404).handler(todo),
  route.post('/r${n}').use(Bearer()).use(Body(New${n})).returns(201, Item${n}).handler(todo),
  route.put('/r${n}/:id(int)').use(Bearer()).use(Body(New${n})).returns(Item${n}).returns(404).handler(todo),
)`

const LARGE_SERVER = `
import { array, date, number, object, string } from 'yup'
import { Bearer, Body, Query, route, router } from 'yupera'
import { contractOf } from 'yupera/client'
declare function todo(): never
${each(250, resource)}
export const contract = contractOf(router(${each(250, (n) => `routes${n},`)}).prefix('/v1'))`

const LARGE_PAGE = `
import { createClient, unwrap } from 'yupera/client'
import type { contract } from './out/server.js'
const client = createClient<typeof contract>()
${each(250, (n) => `const name${n}: string = (await unwrap(client.post('/v1/r${n}', { body: { name${n}: 'a' } }))).name${n}`)}
const at: string = (await unwrap(client.get('/v1/r249/:id(int)', { params: { id: 1 } }))).at
// @ts-expect-error
client.put('/v1/r249/:id(int)', { params: { id: 1 }, body: { name249: 1 } })
// @ts-expect-error
process.cwd()`

describe('a front end that compiles against an emitted contract', () => {
  let project: Project
  // The server's packages stand beside the page, as in a workspace, so they could be loaded.
  before(async () => {
    const packages = [await tarball(), ...EXPRESS_5, '@tanstack/query-core']
    project = await Project.install('with-contract', packages)
  })

  /** Compiles a file and emits its declaration. Gives the files that the compiler loaded. */
  async function emit(compiler: string, file: string, options: object): Promise<string[]> {
    const compilerOptions = {
      ...{ strict: true, module: 'nodenext', target: 'es2022', listFiles: true },
      ...{ declaration: true, emitDeclarationOnly: true, ...options },
    }
    project.write('tsconfig.json', JSON.stringify({ compilerOptions, files: [file] }))
    const tsc = join((await withExpress()).folder, 'node_modules', compiler, 'bin/tsc')
    return (await run(process.execPath, [tsc], project.folder)).trim().split('\n')
  }

  /** Gives the packages, other than the compiler's own, whose types the page loaded. */
  async function packagesOfPage(compiler: string, server: string, page: string) {
    project.write('server.ts', server)
    project.write('page.ts', page)
    await emit(compiler, 'server.ts', { outDir: 'out', types: ['node'], skipLibCheck: true })
    const contract = project.read('out/server.d.ts')
    expect([...new Set(contract.match(/\b(import|from)\b[^\w\n]*[\w/:.-]+/g))]).to.eql([
      'import("yupera/client',
    ])
    expect(contract).not.to.match(/\bany\b(?!")|elided|\benum\b/)

    const web = { outDir: 'web', types: [], lib: ['es2022', 'dom'] }
    const files = (await emit(compiler, 'page.ts', web)).filter(
      (file) => !/\/lib\.[^/]+$/.test(file),
    )
    const names = files.map((file) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1])
    return [...new Set(names)].filter(Boolean)
  }

  for (const compiler of Object.keys(COMPILERS)) {
    it(`loads none of the server's types, with ${compiler}`, async () => {
      const packages = await packagesOfPage(compiler, fixture('server.ts'), fixture('page.ts'))
      expect(packages).to.have.members(['yupera', '@tanstack/query-core'])
      expect(project.read('web/page.d.ts')).not.to.match(/node_modules|yupera\/dist/)
    })
  }

  for (const compiler of ['typescript-6', 'typescript-7']) {
    it(`does so for 1,000 routes, with ${compiler}`, async () => {
      expect(await packagesOfPage(compiler, LARGE_SERVER, LARGE_PAGE)).to.eql(['yupera'])
    })
  }
})
