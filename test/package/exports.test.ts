import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect } from 'chai'
import ts from 'typescript'

const read = (path: string) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'))

/** Once it is released an export stays for good, so each one is added to this file on purpose. */
const snapshot: Record<string, { values: string[]; types: string[] }> = read('exports.json')
const manifest = read('../../package.json')

const sources = new Map(
  Object.entries<{ default?: string }>(manifest.exports).flatMap(([subpath, target]) => {
    const source = target.default?.replace(/^\.\/dist\/(.*)\.js$/, '../../src/$1.ts')
    return source ? [[`yupera${subpath.slice(1)}`, new URL(source, import.meta.url)] as const] : []
  }),
)

describe("the package's exports", function () {
  this.timeout(60_000)
  let program: ts.Program

  before(() => {
    // Names need no library and no dependency, which would take most of the time.
    const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] }
    const host = ts.createCompilerHost(options)
    host.fileExists = (path) => !path.includes('node_modules') && ts.sys.fileExists(path)
    const files = [...sources.values()].map((source) => fileURLToPath(source))
    program = ts.createProgram(files, options, host)
  })

  it('has the entry points of the snapshot, with types for old resolvers too', () => {
    expect([...sources.keys()]).to.have.members(Object.keys(snapshot))
    const old = Object.keys(manifest.typesVersions['*']).map((name) => `yupera/${name}`)
    expect(['yupera', ...old]).to.have.members(Object.keys(snapshot))
  })

  for (const [name, source] of sources) {
    it(`of ${name} are those of the snapshot`, async () => {
      const checker = program.getTypeChecker()
      const module = checker.getSymbolAtLocation(program.getSourceFile(fileURLToPath(source))!)!
      const types = checker
        .getExportsOfModule(module)
        .filter((symbol) => {
          const isAlias = symbol.flags & ts.SymbolFlags.Alias
          return (isAlias ? checker.getAliasedSymbol(symbol) : symbol).flags & ts.SymbolFlags.Type
        })
        .map((symbol) => symbol.name)
      const values = Object.keys(await import(source.href))
      expect({ values: values.sort(), types: types.sort() }).to.eql(snapshot[name])
    })
  }
})
