import type * as Check from '../check/index.js'
import { printable } from '../check/printable.js'
import { UsageError, type Command, type Flags } from './command.js'

export const check: Command = {
  summary: 'Send generated requests to every route. The handlers really run: use a test database',
  help: `  --header "N: V"    Send a header, such as credentials. May be repeated
  --route "GET /a"   Call only this route. May be repeated
  --seed N           Repeat an earlier run
  --runs N           Random requests for each route (default 25)
  --timeout MS       How long a request may take (default 5000)

The module's export "checkOptions" is the second argument of checkApi().`,
  flags: {
    header: { type: 'string', multiple: true },
    route: { type: 'string', multiple: true },
    seed: { type: 'string' },
    runs: { type: 'string' },
    timeout: { type: 'string' },
  },

  async run(flags, load) {
    const given = optionsOf(flags)
    const headers = headersOf(flags)
    const { checkApi, CheckError } = await importCheck()
    const { api, exports } = await load()
    const own = (exports.checkOptions ?? {}) as Check.CheckOptions
    const { stderr } = process
    const show = (line: string): void => {
      if (stderr.isTTY)
        stderr.write(`\r\x1b[K${printable(line).slice(0, (stderr.columns || 80) - 1)}`)
    }
    try {
      const report = await checkApi(api, {
        ...own,
        ...given,
        headers: async () => ({
          ...(typeof own.headers === 'function' ? await own.headers() : own.headers),
          ...headers,
        }),
        onProgress(progress) {
          own.onProgress?.(progress)
          show(`${progress.requests} requests, now ${progress.route}`)
        },
      })
      if (report.untested.length < report.routes.length) return { output: `${report}\n` }
      // An expired token would otherwise leave a CI job green.
      return { output: `${report}\nNothing was tested. Are the credentials right?\n`, failed: true }
    } catch (error) {
      if (error instanceof CheckError) return { output: `${error.message}\n`, failed: true }
      const [, mistake] = /^checkApi\(\): (.*)/s.exec((error as Error)?.message) ?? []
      throw mistake ? new UsageError(mistake) : error
    } finally {
      show('')
    }
  },
}

function optionsOf(flags: Flags): Check.CheckOptions {
  const numbers = ['seed', 'runs', 'timeout'].flatMap((name) => {
    const text = flags[name] as string | undefined
    if (text === undefined) return []
    if (!/^-?\d+$/.test(text)) throw new UsageError(`--${name} takes a whole number.`)
    return [[name, Number(text)]]
  })
  return { ...Object.fromEntries(numbers), ...(flags.route && { routes: flags.route }) }
}

function headersOf({ header = [] }: Flags): Record<string, string> {
  const entries = (header as string[]).map((line) => {
    const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):(.*)$/.exec(line) ?? []
    // The line is not quoted back, as it may hold a credential.
    if (!name)
      throw new UsageError('--header takes a name and a value: "Authorization: Bearer ..."')
    return [name, value!.trim()]
  })
  return Object.fromEntries(entries)
}

/** Loaded only here, as the other commands do without fast-check. */
async function importCheck(): Promise<typeof Check> {
  return import('../check/index.js').catch((error: Error) => {
    if (!error.message.includes("'fast-check'")) throw error
    throw new UsageError('check needs fast-check: npm install --save-dev fast-check')
  })
}
