// Installs and runs programs that read an OpenAPI document.
import { join } from 'node:path'
import { Project, run } from '../support/packed.js'

/** A project with these packages, and a way to run their commands on Node 24, which some need. */
export async function withTools(name: string, packages: string[]) {
  // Without their install scripts, none of them reports that it was installed.
  const project = await Project.install(name, ['--ignore-scripts', ...packages])
  const printed = await run('npx', ['-y', 'node@24', '-p', 'process.execPath'], project.folder)
  const quiet = ['REDOCLY_TELEMETRY=off', 'REDOCLY_SUPPRESS_UPDATE_NOTICE=true']

  function tool(command: string, ...args: string[]) {
    const script = join(project.folder, 'node_modules/.bin', command)
    return run('env', [...quiet, printed.trim(), script, ...args], project.folder)
  }
  return { project, tool }
}

export type Tools = Awaited<ReturnType<typeof withTools>>

export const VERSIONS = ['3.0', '3.1', '3.2'] as const
