import { expect } from 'chai'
import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { file, Form } from 'yupera'
import { closeServers, ownTemporaryFolder, serving } from './app.js'
import { ARRIVED, FILES, Sample, saveFiles, TITLE } from './sample.js'

describe('uploads by real clients', () => {
  afterEach(closeServers)
  const folder = ownTemporaryFolder()

  it("arrive whole from Node's fetch", async () => {
    const body = new FormData()
    body.append('title', TITLE)
    for (const { name, type, bytes } of FILES)
      body.append('docs', new File([bytes], name, { type }))
    body.append('cover', new File([], ''))
    const response = await fetch((await serving(Sample)).url, { method: 'POST', body })
    expect(await response.json()).to.eql({ body: ARRIVED })
  })

  it('may be an empty FormData', async () => {
    const { url } = await serving(Form({ doc: file() }))
    const response = await fetch(url, { method: 'POST', body: new FormData() })
    expect(await response.json()).to.eql({ body: {} })
  })

  describe('curl -F', () => {
    const run = promisify(execFile)
    before(function () {
      return run('curl', ['--version']).catch(() => this.skip())
    })

    async function curl(url: string) {
      const docs = saveFiles(folder.path).flatMap((path, index) => [
        '-F',
        `docs=@"${path.replaceAll('"', '\\"')}";type=${FILES[index]!.type}`,
      ])
      const options = ['-sS', '--noproxy', '*', '--form-string', `title=${TITLE}`]
      return JSON.parse((await run('curl', [...options, ...docs, url])).stdout)
    }

    it('arrives whole', async () => {
      expect(await curl((await serving(Sample)).url)).to.eql({ body: ARRIVED })
    })

    it('receives its 413', async () => {
      const { url } = await serving(Form({ docs: file().maxSize(10) }))
      expect(await curl(url)).to.include({ status: 413 })
    })
  })
})
