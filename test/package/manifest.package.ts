import { join } from 'node:path'
import { expect } from 'chai'
import { ROOT, run, tarball } from '../support/packed.js'

const bin = (name: string): string => join(ROOT, 'node_modules/.bin', name)

describe('the packed package', () => {
  it('passes publint', async () => {
    await run(bin('publint'), ['run', await tarball(), '--strict'])
  })

  it('has types that resolve as its code does', async () => {
    await run(bin('attw'), [await tarball(), '--profile', 'esm-only'])
  })

  it('holds the build, the manual and the licence, and nothing else', async () => {
    const paths = (await run('tar', ['-tzf', await tarball()])).trim().split('\n')
    const names = new Set(paths.map((path) => path.split('/')[1]))
    expect([...names]).to.have.members(['LICENSE', 'README.md', 'dist', 'docs', 'package.json'])
  })
})
