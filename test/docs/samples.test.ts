import { join } from 'node:path'
import { expect } from 'chai'
import { compile } from '../support/compile.js'
import { brokenLinks } from './links.js'
import { pages, root, samplesOf } from './pages.js'

describe('the manual', () => {
  // That page's samples import each other. A package test compiles and runs them.
  const samples = pages
    .filter(({ name }) => name !== 'docs/getting-started.md')
    .flatMap((page) =>
      samplesOf(page).map(({ code, line }) => ({
        code,
        place: `${page.name}:${line}`,
        path: join(root, `${page.name}.${line}.ts`),
      })),
    )

  let errors
  before(function () {
    this.timeout(300_000)
    errors = compile(Object.fromEntries(samples.map(({ path, code }) => [path, code])))
  })

  for (const { place, path } of samples) {
    it(`has a sample that compiles at ${place}`, () => void expect(errors[path]).to.eql([]))
  }

  it('has no broken link', () => {
    expect(
      brokenLinks(
        root,
        pages.map(({ name }) => name),
      ),
    ).to.eql([])
  })

  it('lists every page in the README', () => {
    const [readme, ...others] = pages
    for (const { name } of others) expect(readme.text).to.include(`](${name})`)
  })
})
