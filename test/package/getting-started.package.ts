import { expect } from 'chai'
import { blocksOf, readPage } from '../docs/pages.js'
import { Project, tarball } from '../support/packed.js'

const page = readPage('docs/getting-started.md')
const blocks = blocksOf(page)
const start = /Leave `(.*?)` running/.exec(page.text)[1].split(' ')

// Only the package's source and the server's port differ from the page.
describe('the getting-started page, followed from an empty folder', () => {
  const project = Project.empty('getting-started')
  const files = new Map()

  /** Runs each command after a `$`, and compares what it prints with the lines below it. */
  const replay = (transcript) =>
    project.serving(start, async (origin) => {
      const here = (text) => text.replaceAll('localhost:3000', new URL(origin).host)
      if (files.has('client.ts')) project.write('client.ts', here(files.get('client.ts')))
      for (const exchange of transcript.split(/^\$ /m).slice(1)) {
        const [command, ...printed] = exchange.trim().split('\n')
        expect((await project.shell(here(command))).trim()).to.equal(printed.join('\n'))
      }
    })

  const follow = {
    sh: async (code) => project.shell(code.replace('git+file:///path/to/yupera', await tarball())),
    console: replay,
    ts(code) {
      const name = /^\/\/ (\S+\.ts)\n/.exec(code)[1]
      files.set(name, code)
      project.write(name, code)
    },
  }

  for (const heading of new Set(blocks.map((block) => block.heading))) {
    it(`works and compiles: ${heading}`, async () => {
      for (const { language, code } of blocks.filter((block) => block.heading === heading)) {
        await follow[language](code)
      }
      if (files.size > 0) await project.shell('npx tsc --noEmit')
    })
  }

  it('serves the docs page with no token', () =>
    project.serving(start, async (origin) => {
      expect((await fetch(`${origin}/docs`)).status).to.equal(200)
      const { paths } = await (await fetch(`${origin}/openapi.json`)).json()
      expect(paths).to.have.keys('/notes', '/notes/{id}')
    }))

  it('does not compile without `.returns(404)`', async () => {
    project.write('notes.ts', files.get('notes.ts').replace('.returns(404)', ''))
    expect(await project.shell('! npx tsc --noEmit')).to.match(/^notes\.ts.*error/m)
  })
})
