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

const env = {
  ...process.env,
  // The test runner's loader would make the checkout's sources stand in for the package.
  NODE_OPTIONS: '',
  NODE_PATH: '',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  SCARF_ANALYTICS: 'false',
}

/** Runs a command and gives what it printed. If it fails, the error holds all of its output. */
export function run(command: string, args: string[], cwd = ROOT): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, timeout: 570_000 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    )
  })
}

/** Makes a value on first use, for all the tests of a run. */
function shared<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined
  return () => (made ??= make())
}

/** The path of the package, as `npm pack` builds it. `YUPERA_TARBALL` names one that is ready. */
export const tarball = shared(async () => {
  if (process.env.YUPERA_TARBALL) return process.env.YUPERA_TARBALL
  const output = await run('npm', ['pack', '--pack-destination', scratch])
  return join(scratch, output.trim().split('\n').at(-1)!)
})

/** A user's project, outside the checkout, that has only what it installed. */
export class Project {
  private constructor(readonly folder: string) {}

  static empty(name: string): Project {
    const project = new Project(join(scratch, name))
    mkdirSync(project.folder)
    return project
  }

  static async install(name: string, packages: string[], type = 'module'): Promise<Project> {
    const project = Project.empty(name)
    project.write('package.json', JSON.stringify({ name, private: true, type }))
    await run('npm', ['install', ...packages], project.folder)
    return project
  }

  /** Runs lines of shell in the project, up to the first that fails, and gives what they printed. */
  shell(script: string): Promise<string> {
    return run('bash', ['-ec', script], this.folder)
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

  /** Runs a file or a command that prints its URL, for as long as `visit` takes. */
  async serving(
    program: string | string[],
    visit: (origin: string) => Promise<void>,
  ): Promise<void> {
    const [command, ...args] = Array.isArray(program) ? program : [process.execPath, program]
    // In a group of its own, so that what it starts can be ended with it.
    const options = { cwd: this.folder, env: { ...env, PORT: '0' }, detached: true }
    const child = spawn(command!, args, options)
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
        closed.then(() => reject(new Error(`${program} printed no URL:\n${output}`)), reject)
      })
      await visit(`http://127.0.0.1:${port}`)
    } finally {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, 'SIGKILL')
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
