import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect } from 'chai'
import { compile } from '../support/compile.js'
import { pages, root, samplesOf } from './pages.js'

describe('the manual', () => {
  const samples = pages.flatMap((page) =>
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

  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )

  it('has no broken link', () => {
    const broken = pages.flatMap(({ name, text }) =>
      [...text.replace(/```[^]*?```|`.*?`/g, '').matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)]
        .filter(([, target, anchor]) => {
          const file = target ? join(root, dirname(name), target) : join(root, name)
          return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))
        })
        .map(([link]) => `${name}: ${link}`),
    )
    expect(broken).to.eql([])
  })

  it('lists every page in the README', () => {
    const [readme, ...others] = pages
    for (const { name } of others) expect(readme.text).to.include(`](${name})`)
  })
})
