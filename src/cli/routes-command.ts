import { tableOf } from '../check/printable.js'
import { documentOf } from '../check/routes.js'
import type { RouteInfo } from '../router/types.js'
import type { Command } from './command.js'

export const routes: Command = {
  summary: 'List the methods, paths, security and statuses',
  help: '  --json             Print JSON, not a table',
  flags: { json: { type: 'boolean' } },

  async run({ json }, load) {
    const listed = (await load()).api.routes.map(describe)
    if (json) return { output: `${JSON.stringify(listed, null, 2)}\n` }
    const rows = listed.map(({ method, path, security, statuses, hidden }) => [
      method,
      hidden ? `${path} (hidden)` : path,
      security.map(wayOf).join(' or ') || '-',
      statuses.join(' '),
    ])
    return { output: `${tableOf([['Method', 'Path', 'Security', 'Statuses'], ...rows])}\n` }
  },
}

interface Listed {
  method: string
  path: string
  /** As in OpenAPI: each way to be let in, with the scopes of its schemes. */
  security: Record<string, string[]>[]
  statuses: string[]
  hidden: boolean
}

function describe(route: RouteInfo): Listed {
  const operations = Object.values(documentOf(route).paths).map((item) => item[route.method]!)
  const statuses = new Set(operations.flatMap(({ responses }) => Object.keys(responses)))
  statuses.delete('default')
  return {
    method: route.method.toUpperCase(),
    path: route.path,
    security: operations[0]!.security ?? [],
    statuses: [...statuses].sort(),
    hidden: route.doc.hidden === true,
  }
}

function wayOf(schemes: Record<string, string[]>): string {
  const named = Object.entries(schemes).map(([name, scopes]) =>
    scopes.length > 0 ? `${name}(${scopes.join(', ')})` : name,
  )
  return named.join(' + ') || 'none'
}
