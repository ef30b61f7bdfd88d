import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'chai'
import { COMPILERS, Project, tarball, withExpress, type Compiler } from '../support/packed.js'

async function expectUsersApi(project: Project): Promise<void> {
  project.copy('users.ts')
  await project.compile(['users.ts'])
  await project.serving('users.js', async (origin) => {
    const get = (path: string, token = 'secret') =>
      fetch(origin + path, { headers: { authorization: `Bearer ${token}` } })
    const found = await get('/users/1?view=short')
    expect([found.status, await found.json()]).to.eql([200, { id: 1, name: 'first' }])
    for (const [status, res] of [
      [400, await get('/users/x')],
      [400, await get('/users/1?view=long')],
      [401, await get('/users/1', 'wrong')],
      [404, await get('/users/2')],
    ] as const) {
      expect(res.status).to.equal(status)
      expect(await res.json()).to.include({ status })
    }
  })
}

describe('a project that installs the packed package', () => {
  it('compiles and serves an API on Express 5', async () => {
    await expectUsersApi(await withExpress())
  })

  it('compiles and serves it on Express 4, with its types', async () => {
    const packages = [await tarball(), 'express@4', '@types/express@4', '@types/node@20', 'yup']
    const project = await Project.install('with-express-4', packages)
    await expectUsersApi(project)
    project.copy('library.ts')
    await project.compile(['library.ts'], { noEmit: true, skipLibCheck: true })
  })

  it('compiles and serves an API on Koa, with no Express', async () => {
    const packages = [await tarball(), 'koa', '@types/koa', '@types/node@20', 'yup']
    const project = await Project.install('with-koa', packages)
    expect(existsSync(join(project.folder, 'node_modules/express'))).to.equal(false)
    project.copy('koa-app.ts')
    await project.compile(['koa-app.ts'], { declaration: true })
    await project.serving('koa-app.js', async (origin) => {
      expect(await (await fetch(`${origin}/users/1`)).json()).to.eql({ id: 1 })
      expect((await fetch(`${origin}/users/x`)).status).to.equal(400)
    })
  })

  for (const compiler of Object.keys(COMPILERS) as Compiler[]) {
    it(`emits declarations for steps, services, routes and clients with ${compiler}`, async () => {
      const project = await withExpress()
      project.copy('library.ts')
      project.copy('dependent.ts')
      const emit = { declaration: true, outDir: 'out', skipLibCheck: true }
      await project.compile(['library.ts'], emit, compiler)
      expect(project.read('out/library.d.ts')).not.to.match(/node_modules|yupera\/dist|elided/)
      await project.compile(['dependent.ts'], { noEmit: true }, compiler)
    })
  }

  for (const module of ['commonjs', 'node16']) {
    it(`finds the types of every entry point from CommonJS, under \`module: ${module}\``, async () => {
      const project = await withExpress()
      project.copy('library.ts')
      project.write('library.cts', project.read('library.ts'))
      const options = { module, esModuleInterop: true, declaration: true, outDir: module }
      await project.compile(['library.cts'], options, 'typescript-5.9')
      expect(project.read(`${module}/library.d.cts`)).not.to.match(
        /node_modules|yupera\/dist|elided/,
      )
    })
  }

  it('has one module and one set of types for require() and import', async () => {
    const project = await withExpress()
    project.copy('required.cts')
    project.copy('imported.mts')
    await project.compile(['imported.mts'], { skipLibCheck: true })
    expect(await project.shell('node imported.mjs')).to.equal('true 3\n')
  })
})
