import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'chai'
import { openapi } from 'yupera/openapi'
import { api, info } from '../openapi/fixtures/petstore.js'
import { VERSIONS, withTools, type Tools } from '../openapi/tools.js'
import { ROOT, tarball } from '../support/packed.js'

const CONDUIT = join(ROOT, 'examples/conduit')

const WRITE_CONDUIT = `
import { writeFileSync } from 'node:fs'
import { openapi } from 'yupera/openapi'
import { app } from './conduit/app.js'

for (const version of ${JSON.stringify(VERSIONS)}) {
  const document = openapi(app, { title: 'Conduit', version: '1.0.0', openapi: version })
  writeFileSync('conduit-' + version + '.json', JSON.stringify(document, null, 1))
}
`

describe('the default rules of linters', () => {
  let tools: Tools
  const files = VERSIONS.flatMap((version) => [
    `petstore-${version}.json`,
    `conduit-${version}.json`,
  ])
  before(async () => {
    const { dependencies } = JSON.parse(readFileSync(join(CONDUIT, 'package.json'), 'utf8'))
    const forConduit = Object.entries({ ...dependencies, yupera: await tarball() })
    tools = await withTools('linters', [
      '@redocly/cli@2.77.0',
      '@stoplight/spectral-cli@6',
      ...forConduit.map((dependency) => dependency.join('@')),
    ])
    const { project, tool } = tools
    project.write('.spectral.json', JSON.stringify({ extends: 'spectral:oas' }))

    cpSync(join(CONDUIT, 'src'), join(project.folder, 'conduit'), { recursive: true })
    project.write('write-conduit.ts', WRITE_CONDUIT)
    await tool('tsx', 'write-conduit.ts')
    for (const version of VERSIONS) {
      const document = openapi(api, { ...info, openapi: version })
      project.write(`petstore-${version}.json`, JSON.stringify(document, null, 1))
    }
    const unfinished = openapi(api, info)
    delete unfinished.components.schemas.Pet
    project.write('unfinished.json', JSON.stringify(unfinished, null, 1))
  })

  for (const linter of ['redocly', 'spectral']) {
    it(`find no error in any version of either document: ${linter}`, async () => {
      await tools.tool(linter, 'lint', '--format', 'stylish', ...files)
    })

    it(`do find one in a broken document: ${linter}`, async () => {
      const linting = tools.tool(linter, 'lint', '--format', 'stylish', 'unfinished.json')
      expect(await linting.catch(String)).to.match(/error +(?:no-unresolved-refs|invalid-ref)/)
    })
  }
})
