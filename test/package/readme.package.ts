import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect } from 'chai'
import {
  COMPILERS,
  EXPRESS_5,
  Project,
  ROOT,
  withExpress,
  type Compiler,
} from '../support/packed.js'

const SOURCES = {
  'npm pack': withExpress,
  // This installs the last commit, and not the working tree.
  'a git URL': () => Project.install('from-git', [`git+${pathToFileURL(ROOT)}`, ...EXPRESS_5]),
}

for (const [source, install] of Object.entries(SOURCES)) {
  describe(`the README's example, installed from ${source}`, () => {
    const files = ['example.mts', 'example.cts']
    let project: Project

    before(async () => {
      const readme = readFileSync(join(ROOT, 'README.md'), 'utf8')
      const example = /^```ts\n(.*?)^```/ms.exec(readme)![1]!
      project = await install()
      project.write('example.mts', example)
      // CommonJS has no top-level `await`.
      project.write('example.cts', example.replace(/^await /gm, ''))
      await project.compile(files, { skipLibCheck: true })
    })

    for (const [way, file] of Object.entries({ import: 'example.mjs', require: 'example.cjs' })) {
      it(`runs by ${way}`, async () => {
        expect(project.read(file)).to.match(new RegExp(`\\b${way}\\b.*["']yupera["']`))
        await project.serving(file, async (origin) => {
          const found = await fetch(`${origin}/users/1`)
          expect(found.status).to.equal(200)
          expect(await found.json()).to.be.an('object')
          expect((await fetch(`${origin}/users/x`)).status).to.equal(400)
        })
      })
    }

    for (const compiler of Object.keys(COMPILERS) as Compiler[]) {
      it(`type-checks with ${compiler}`, () => project.compile(files, { noEmit: true }, compiler))
    }
  })
}
