import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect } from 'chai'
import ts from 'typescript'

const src = fileURLToPath(new URL('../src', import.meta.url))

function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, '.ts')))
}

describe('the source', () => {
  const reached = new Set()
  const cycles = []
  function visit(file, trail) {
    if (trail.includes(file))
      cycles.push([...trail, file].map((one) => relative(src, one)).join(' > '))
    if (reached.has(file)) return
    reached.add(file)
    for (const next of importsOf(file)) visit(next, [...trail, file])
  }
  before(() => {
    const { exports, bin = {} } = JSON.parse(readFileSync(join(src, '../package.json'), 'utf8'))
    const entryPoints = Object.values(exports).map((target) => target.default)
    for (const built of [...entryPoints, ...Object.values(bin)]) {
      if (built) visit(join(src, built.replace(/^(?:\.\/)?dist\/(.*)\.js$/, '$1.ts')), [])
    }
  })

  it('has no import cycle, not even of types', () => void expect(cycles).to.eql([]))

  it('has no file that no entry point reaches', () => {
    const files = readdirSync(src, { recursive: true }).filter((name) => name.endsWith('.ts'))
    expect(files.filter((name) => !reached.has(join(src, name)))).to.eql([])
  })
})
