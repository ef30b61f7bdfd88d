// The tests of what a schema library must never let through, against its oldest supported version.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'chai'
import { build } from 'esbuild'
import { Project, ROOT, run, tarball } from '../support/packed.js'

/** By package: the name in the manual, and the oldest version. */
const OLDEST = {
  yup: ['Yup', '1.5.0'],
  zod: ['Zod', '4.0.0'],
  valibot: ['Valibot', '1.0.0'],
  arktype: ['ArkType', '2.1.0'],
  joi: ['Joi', '18.0.0'],
  typebox: ['TypeBox', '1.2.0'],
}

const FILES = [
  'secrets',
  'standard/input',
  'standard/output',
  'standard/conversions',
  'standard/fail-closed',
  'standard/replaced-validate',
].map((name) => `test/schema/${name}.test.ts`)

// Old TypeBox does not escape a `/` in a key, so its pointers cannot be told from deeper ones.
const KNOWN =
  'input checked by (TypeBox|@sinclair/typebox) (points at each field|refuses a body of)'

describe('the oldest supported version of each schema library', () => {
  it('is the one that the manual names', () => {
    const manual = readFileSync(join(ROOT, 'docs/schema-libraries.md'), 'utf8')
    for (const [name, version] of Object.values(OLDEST)) {
      expect(manual).to.match(new RegExp(`\\| ${name} +\\| ${version} `))
    }
  })

  it('drops every secret, converts text and stops early', async () => {
    const versions = Object.entries(OLDEST).map(([name, [, version]]) => `${name}@${version}`)
    const project = await Project.install('oldest', [await tarball(), 'express@5', ...versions])
    const installed = [...Object.keys(OLDEST), 'express', 'yupera']
    // The tests' own tools come from the checkout, and all that is under test from the project.
    await build({
      stdin: { contents: FILES.map((file) => `import './${file}'`).join('\n'), resolveDir: ROOT },
      bundle: true,
      platform: 'node',
      format: 'esm',
      tsconfigRaw: {},
      ignoreAnnotations: true,
      external: installed.flatMap((name) => [name, `${name}/*`]),
      banner: {
        js: `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url)`,
      },
      outfile: join(project.folder, 'tests.js'),
    })
    const mocha = join(ROOT, 'node_modules/mocha/bin/mocha.js')
    const flags = ['--no-config', '--reporter=dot', '--timeout=60000', '--fail-zero']
    await run(
      process.execPath,
      [mocha, ...flags, `--grep=${KNOWN}`, '--invert', 'tests.js'],
      project.folder,
    )
  })
})
