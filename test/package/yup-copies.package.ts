import { expect } from 'chai'
import { buildSync } from 'esbuild'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Project, tarball } from '../support/packed.js'

const VERSIONS = ['1.0.2', '1.2.0', '1.4.0', '1.6.1']

describe('a schema from another copy of Yup than the one that yupera imports', () => {
  let results
  before(async () => {
    const copies = [...VERSIONS, '0.32.11'].map((version) => `yup-${version}@npm:yup@${version}`)
    const project = await Project.install('yup-copies', [
      await tarball(),
      'express@5',
      'yup',
      ...copies,
    ])
    const { folder } = project
    const stdin = { contents: "export * from 'yup'", resolveDir: folder }
    buildSync({
      stdin,
      bundle: true,
      minify: true,
      format: 'esm',
      outfile: join(folder, 'minified.js'),
    })
    project.write(
      'yup-copies.mjs',
      readFileSync(new URL('yup-copies.mjs', import.meta.url), 'utf8'),
    )
    const names = copies.map((copy) => copy.split('@')[0]).join(' ')
    results = JSON.parse(await project.shell(`node yup-copies.mjs yup ./minified.js ${names}`))
    expect(results.yup.answers).to.have.length(10)
  })

  for (const name of ['./minified.js', ...VERSIONS.map((version) => `yup-${version}`)]) {
    it(`gives the same answers and document, and no warning, for ${name}`, () => {
      expect(results[name]).to.deep.equal({ ...results.yup, warnings: [] })
    })
  }

  it('serves an ordinary route of Yup 0.32, with a warning', () => {
    const { plain, warnings } = results['yup-0.32.11']
    expect(plain.slice(0, 2)).to.deep.equal([{ name: 'a' }, 400])
    expect(plain[2]).to.include('Yup 1.5 or later')
    expect(warnings.join()).to.include('POST /')
  })

  it('fails at start-up where Yup 0.32 would send a whole row', () => {
    expect(results['yup-0.32.11'].error).to.match(/GET \/none.*Yup 1\.5 or later/)
  })
})
