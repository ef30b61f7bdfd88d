// Builds the JavaScript of dist/, and tsc its declarations. The source is joined into a few files
// because Node spends about a millisecond on each module that it imports.
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { defineConfig } from 'rolldown'

const manifest = JSON.parse(readFileSync('package.json', 'utf8'))

const nameOf = (built) => /dist\/(.*)\.js$/.exec(built)[1]
const sourcesOf = (names) => Object.fromEntries(names.map((name) => [name, `./src/${name}.ts`]))

const entryPoints = Object.values(manifest.exports).flatMap((target) =>
  target.default ? nameOf(target.default) : [],
)
const commands = Object.values(manifest.bin).map(nameOf)

// Both formats share one set of declarations, so that a value made in a CommonJS file has the same
// type as one made in an ES module.
const commonJsTypes = {
  name: 'commonjs-types',
  generateBundle() {
    for (const name of entryPoints) {
      this.emitFile({
        type: 'asset',
        fileName: `${name}.d.cts`,
        source: `// @ts-ignore \`module: node16\` objects to an ES module here, but only its types are used.
export * from './${basename(name)}.js'
`,
      })
    }
  },
}

const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })
const shared = {
  platform: 'node',
  external: (id) => packages.some((name) => id === name || id.startsWith(`${name}/`)),
}
const outputAs = (format, extension) => ({
  dir: 'dist',
  format,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `shared/[name].${extension}`,
  minifyInternalExports: false,
  comments: { jsdoc: false },
})

export default defineConfig([
  {
    ...shared,
    input: sourcesOf([...entryPoints, ...commands]),
    output: { ...outputAs('esm', 'js'), cleanDir: true },
  },
  // For loaders whose require() cannot load an ES module, such as Jest's. Node and bundlers take
  // the ES modules for require() too, by the `module-sync` and `module` conditions.
  {
    ...shared,
    input: sourcesOf(entryPoints),
    plugins: [commonJsTypes],
    output: { ...outputAs('cjs', 'cjs'), dynamicImportInCjs: false },
  },
])
