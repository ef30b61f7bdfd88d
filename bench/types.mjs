// What routes cost the compiler: beside plain functions, and beside oRPC and Hono.
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { atMost, judge, rounded, runIfMain } from './targets.mjs'
import * as yup from './types/yup-resources.mjs'
import * as zod from './types/zod-routes.mjs'

const ROOT = fileURLToPath(new URL('..', import.meta.url))
const OURS = join(ROOT, 'node_modules')
const PEERS = join(ROOT, 'bench/node_modules')

const PACKAGES = {
  yupera: ROOT,
  yup: join(OURS, 'yup'),
  '@types': join(OURS, '@types'),
  '@orpc': join(PEERS, '@orpc'),
  '@hono': join(PEERS, '@hono'),
  hono: join(PEERS, 'hono'),
}

const compilerOptions = {
  noEmit: true,
  strict: true,
  skipLibCheck: true,
  extendedDiagnostics: true,
  module: 'nodenext',
  lib: ['es2023'],
  types: ['node'],
  // One Zod for the app and for the libraries that it imports.
  paths: {
    zod: [join(PEERS, 'zod-newest/index.d.ts')],
    'zod/*': [join(PEERS, 'zod-newest/*/index.d.ts')],
  },
}

/** Checks a program in a project of its own. Throws on a compile error, a depth error included. */
function compile(source) {
  const folder = mkdtempSync(join(tmpdir(), 'yupera-types-'))
  try {
    mkdirSync(join(folder, 'node_modules'))
    for (const [name, path] of Object.entries(PACKAGES)) {
      symlinkSync(path, join(folder, 'node_modules', name), 'junction')
    }
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, files: ['app.mts'] }),
    )
    writeFileSync(join(folder, 'app.mts'), source)
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [join(OURS, 'typescript/bin/tsc')],
      {
        cwd: folder,
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      },
    )
    assert.equal(status, 0, (stdout + stderr).slice(0, 2000))
    const figure = (name) => Number(new RegExp(`^${name}: +([\\d.]+)`, 'm').exec(stdout)[1])
    return { instantiations: figure('Instantiations'), seconds: figure('Check time') }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** Prints the Zod app's cost in each library, and gives the row to judge. */
function besidePeers(count) {
  const small = zod.programs(2)
  for (const name of ['yupera', 'oRPC', 'Hono']) compile(small[name] + zod.mistakes(name))

  const costs = Object.fromEntries(
    Object.entries(zod.programs(count)).map(([name, source]) => [name, compile(source)]),
  )
  const toORPC = ({ instantiations }) => instantiations / costs.oRPC.instantiations
  console.table(
    Object.entries(costs).map(([app, cost]) => ({
      app,
      ...cost,
      'to oRPC': rounded(toORPC(cost)),
    })),
  )
  return [[`${count} Zod routes, to oRPC`, toORPC(costs.yupera), atMost(1.3)]]
}

/** Prints the Yup app's cost in each shape, and gives the rows to judge. */
function besidePlainFunctions(count) {
  // Apart, since each of these errors has the compiler work out every route of its method.
  const { flat, nested } = yup.programs(count, Object.values(yup.SHAPES)[0], count)
  compile(flat + yup.mistakes(''))
  compile(nested + yup.mistakes('/v1/g0'))

  const rows = Object.entries(yup.SHAPES).flatMap(([fields, shape]) =>
    [25, 1].flatMap((stride) => {
      const { plain, ...ours } = yup.programs(count, shape, stride)
      const base = compile(plain)
      return Object.entries(ours).map(([layout, source]) => {
        const { instantiations, seconds } = compile(source)
        return {
          fields,
          called: count / stride,
          layout,
          instantiations,
          ratio: rounded(instantiations / base.instantiations),
          seconds,
          'plain seconds': base.seconds,
        }
      })
    }),
  )
  console.table(rows)
  return rows.map(({ fields, called, layout, ratio }) => [
    `${fields} fields, ${called} called, ${layout}, to plain functions`,
    ratio,
    atMost(2),
  ])
}

/** Prints the tables, and returns whether every ratio is in its limit. */
export async function run() {
  return judge([...besidePeers(500), ...besidePlainFunctions(1000)])
}

await runIfMain(import.meta, run)
