import { parseArgs } from 'node:util'
import { check } from './check-command.js'
import { UsageError, type Command, type Flags, type Result } from './command.js'
import { load } from './load.js'
import { openapi } from './openapi-command.js'
import { routes } from './routes-command.js'

const COMMANDS: Record<string, Command> = { routes, openapi, check }

const HELP = `Usage: yupera COMMAND FILE [options]

FILE is a TypeScript or JavaScript module that exports a router.

${Object.entries(COMMANDS)
  .map(([name, { summary }]) => `  ${name.padEnd(9)} ${summary}`)
  .join('\n')}

"yupera COMMAND --help" lists the options.
The exit code is 1 if a check fails, and 2 if the command cannot run.
`

/** Runs the command that the arguments name. */
export async function dispatch([name, ...args]: string[]): Promise<Result> {
  if (name === '--help' || name === '-h' || name === 'help') return { output: HELP }
  if (name === undefined) throw new UsageError(`Name a command.\n\n${HELP}`)
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new UsageError(
      `There is no command "${name}", only: ${Object.keys(COMMANDS).join(', ')}.`,
    )
  }
  const command = COMMANDS[name]!
  const { values, positionals } = parse(name, command, args)
  if (values.help) {
    const shared = '  --export NAME      The export that holds the router, if there are several'
    return {
      output: `Usage: yupera ${name} FILE [options]\n\n${command.summary}\n\n${shared}\n${command.help}\n`,
    }
  }
  if (positionals.length !== 1) throw new UsageError(`Name one module: yupera ${name} src/api.ts`)
  return command.run(values, () => load(positionals[0]!, values.export as string | undefined))
}

function parse(
  name: string,
  { flags }: Command,
  args: string[],
): { values: Flags; positionals: string[] } {
  const shared = { help: { type: 'boolean', short: 'h' }, export: { type: 'string' } } as const
  try {
    return parseArgs({ args, options: { ...shared, ...flags }, allowPositionals: true })
  } catch (error) {
    const [sentence] = (error as Error).message.split(/\.\s/)
    throw new UsageError(`${sentence}. See "yupera ${name} --help".`)
  }
}
