import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** The compilers that the package supports, by the name under which a project installs each. */
export const COMPILERS = {
  'typescript-5.9': 'npm:typescript@~5.9',
  'typescript-6': 'npm:typescript@6',
  'typescript-7': 'npm:typescript@7',
}

export type Compiler = keyof typeof COMPILERS

const scratch = mkdtempSync(join(tmpdir(), 'yupera-package-'))
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }))

// The test runner's loader would make the checkout's sources stand in for the package.
const env = { ...process.env, NODE_OPTIONS: '', NODE_PATH: '' }

/** Runs a command and gives what it printed. If it fails, the error holds all of its output. */
export function run(command: string, args: string[], cwd = ROOT): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, timeout: 570_000 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    )
  })
}

function shared<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined
  return () => (made ??= make())
}

/** The path of the package, as `npm pack` builds it. */
export const tarball = shared(async () => {
  const output = await run('npm', ['pack', '--pack-destination', scratch])
  return join(scratch, output.trim().split('\n').at(-1)!)
})

/** A user's project, outside the checkout, that has only what it installed. */
export class Project {
  private constructor(readonly folder: string) {}

  static async install(name: string, packages: string[]): Promise<Project> {
    const project = new Project(join(scratch, name))
    mkdirSync(project.folder)
    project.write('package.json', JSON.stringify({ name, private: true, type: 'module' }))
    const flags = ['--prefer-offline', '--no-audit', '--no-fund']
    await run('npm', ['install', ...flags, ...packages], project.folder)
    return project
  }

  write(file: string, text: string): void {
    writeFileSync(join(this.folder, file), text)
  }

  read(file: string): string {
    return readFileSync(join(this.folder, file), 'utf8')
  }

  /** Copies a file of `test/package/fixtures`. */
  copy(file: string): void {
    this.write(file, readFileSync(join(ROOT, 'test/package/fixtures', file), 'utf8'))
  }

  /** Compiles under `strict`, libraries' declarations included, and rejects if there is an error. */
  async compile(files: string[], options: object = {}, compiler: Compiler = 'typescript-6') {
    const defaults = { strict: true, module: 'nodenext', target: 'es2022', types: ['node'] }
    const compilerOptions = { ...defaults, lib: ['es2023'], ...options }
    this.write('tsconfig.json', JSON.stringify({ compilerOptions, files }))
    const { folder } = await withExpress()
    await run(process.execPath, [join(folder, 'node_modules', compiler, 'bin/tsc')], this.folder)
  }

  /** Runs a program that prints its URL, for as long as `visit` takes. */
  async serving(file: string, visit: (origin: string) => Promise<void>): Promise<void> {
    const child = spawn(process.execPath, [file], { cwd: this.folder, env: { ...env, PORT: '0' } })
    const closed = once(child, 'close')
    try {
      const port = await new Promise<string>((resolve, reject) => {
        let output = ''
        for (const stream of [child.stdout, child.stderr]) {
          stream.on('data', (chunk) => {
            const found = /http:\/\/\S+:(\d+)\D/.exec((output += chunk))
            if (found) resolve(found[1]!)
          })
        }
        closed.then(() => reject(new Error(`${file} printed no URL:\n${output}`)), reject)
      })
      await visit(`http://127.0.0.1:${port}`)
    } finally {
      child.kill('SIGKILL')
      await closed
    }
  }
}

export const EXPRESS_5 = ['express@5', '@types/express@5', '@types/node@20', 'yup']

/** The project that most tests share: the packed package, Express 5 and every compiler. */
export const withExpress = shared(async () => {
  const compilers = Object.entries(COMPILERS).map(([name, source]) => `${name}@${source}`)
  return Project.install('with-express', [await tarball(), ...EXPRESS_5, ...compilers])
})
