import { readFileSync } from 'node:fs'
import { expect } from 'chai'
import { COMPILERS, EXPRESS_5, Project, tarball, type Compiler } from '../support/packed.js'

describe('generic factories', () => {
  let project: Project
  before(async () => {
    project = await Project.install('factories', [await tarball(), ...EXPRESS_5, 'zod'])
    for (const file of ['factories.ts', 'factory-user.ts']) {
      project.write(file, readFileSync(new URL(`factory/${file}`, import.meta.url), 'utf8'))
    }
  })

  for (const compiler of Object.keys(COMPILERS) as Compiler[]) {
    it(`compile with ${compiler}, and their declarations keep a client's types`, async () => {
      const emit = { declaration: true, outDir: 'out', skipLibCheck: true }
      await project.compile(['factories.ts'], emit, compiler)
      expect(project.read('out/factories.d.ts')).not.to.match(/node_modules|yupera\/dist|elided/)
      await project.compile(['factory-user.ts'], { noEmit: true, skipLibCheck: true }, compiler)
    })
  }
})
