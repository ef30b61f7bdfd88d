import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect } from 'chai'
import ts from 'typescript'

const root = fileURLToPath(new URL('..', import.meta.url))
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

const filesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(root, folder, name))

const entryPoints = [
  ...Object.values(manifest.exports).flatMap((target) => target.default ?? []),
  ...Object.values(manifest.bin),
].map((built) => join(root, built.replace(/dist\/(.*)\.js$/, 'src/$1.ts')))

const sourceAt = (specifier, from) => join(dirname(from), specifier.replace(/\.js$/, '.ts'))

const importsOf = (file) =>
  ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName)

const statementsOf = (file) =>
  ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest).statements

function exportsOf(file) {
  return statementsOf(file).flatMap((statement) => {
    const isExported = statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
    const declared = isExported ? (statement.declarationList?.declarations ?? [statement]) : []
    return (statement.exportClause?.elements ?? declared).map(({ name }) => name.text)
  })
}

/** What a file takes from other files, each as `path name`. The name `*` stands for all. */
function usesOf(file) {
  const named = new Map()
  for (const { moduleSpecifier, importClause, exportClause } of statementsOf(file)) {
    const elements = (importClause?.namedBindings ?? exportClause)?.elements
    if (!moduleSpecifier || !elements) continue
    const names = elements.map(({ propertyName, name }) => (propertyName ?? name).text)
    named.set(moduleSpecifier.text, [...(named.get(moduleSpecifier.text) ?? []), ...names])
  }
  return importsOf(file).flatMap((specifier) =>
    (named.get(specifier) ?? ['*']).map((name) => `${sourceAt(specifier, file)} ${name}`),
  )
}

describe('the source', () => {
  const sources = filesIn('src')
  const reached = new Set()
  const cycles = []
  function visit(file, trail) {
    if (trail.includes(file))
      cycles.push([...trail, file].map((one) => relative(root, one)).join(' > '))
    if (reached.has(file)) return
    reached.add(file)
    for (const specifier of importsOf(file)) {
      if (specifier.startsWith('.')) visit(sourceAt(specifier, file), [...trail, file])
    }
  }
  before(() => entryPoints.forEach((file) => visit(file, [])))

  it('has no import cycle, not even of types', () => void expect(cycles).to.eql([]))

  it('has no file that no entry point reaches', () => {
    expect(sources.filter((file) => !reached.has(file))).to.eql([])
  })

  it('has no export that neither another file nor a test imports', () => {
    const used = new Set([...sources, ...filesIn('test')].flatMap(usesOf))
    const unused = sources
      .filter((file) => !entryPoints.includes(file) && !used.has(`${file} *`))
      .flatMap((file) => exportsOf(file).map((name) => `${file} ${name}`))
      .filter((use) => !used.has(use))
    expect(unused.map((use) => relative(root, use))).to.eql([])
  })

  // The build would copy any other package into dist/, where no update reaches it.
  it('imports every dependency, and no package that is not a dependency or a peer', () => {
    const imported = sources
      .flatMap(importsOf)
      .filter((specifier) => !/^(\.|node:)/.test(specifier))
      .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0])
    const others = imported.filter((name) => !(name in manifest.peerDependencies))
    expect([...new Set(others)]).to.have.members(Object.keys(manifest.dependencies))
  })
})
