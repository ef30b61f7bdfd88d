import { join } from 'node:path'
import { expect } from 'chai'
import { brokenLinks } from '../docs/links.js'
import { ROOT, run, tarball, withExpress } from '../support/packed.js'

const bin = (name: string): string => join(ROOT, 'node_modules/.bin', name)

describe('the packed package', () => {
  it('passes publint', async () => {
    await run(bin('publint'), ['run', await tarball(), '--strict'])
  })

  it('has types that resolve as its code does, in every mode', async () => {
    await run(bin('attw'), [await tarball(), '--profile', 'strict'])
  })

  const paths = async () =>
    (await run('tar', ['-tzf', await tarball()]))
      .trim()
      .split('\n')
      .map((path) => path.replace('package/', ''))

  it('holds the build, the manual, its examples and the licence, and nothing else', async () => {
    const names = new Set((await paths()).map((path) => path.split('/')[0]))
    expect([...names]).to.have.members([
      'LICENSE',
      'README.md',
      'dist',
      'docs',
      'examples',
      'package.json',
    ])
    expect(
      (await paths()).filter((path) => /node_modules|package-lock|.\/dist\//.test(path)),
    ).to.eql([])
  })

  it('has no broken link in its manual', async () => {
    const installed = join((await withExpress()).folder, 'node_modules/yupera')
    const pages = (await paths()).filter((path) => path.endsWith('.md'))
    expect(pages).to.include('docs/getting-started.md')
    expect(brokenLinks(installed, pages)).to.eql([])
  })
})
