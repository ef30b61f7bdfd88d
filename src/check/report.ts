import { printable, tableOf } from './printable.js'
import type { CheckFailure, CheckReport, RouteReport } from './types.js'

/**
 * What `checkApi` rejects with when a check fails. Its message tells all that was found.
 *
 * @example
 * await checkApi(api).catch((error: CheckError) => console.log(error.failures[0].curl))
 */
export class CheckError extends Error {
  override readonly name = 'CheckError'
  declare readonly failures: readonly CheckFailure[]
  declare readonly report: CheckReport
  readonly seed: number

  constructor(failures: readonly CheckFailure[], report: CheckReport) {
    const faults = grouped(failures).map(describe)
    const count = `${faults.length} ${faults.length === 1 ? 'fault' : 'faults'}`
    super([`Found ${count}.`, ...faults, String(report)].join('\n\n'))
    this.seed = report.seed
    // Not enumerable, or a test runner would print them once more below the message.
    Object.defineProperties(this, { failures: { value: failures }, report: { value: report } })
  }
}

/** A step that many routes share throws the same error, or lets a stranger in, in each. */
function grouped(failures: readonly CheckFailure[]): CheckFailure[][] {
  const sameness = ({ cause, check }: CheckFailure, index: number): string =>
    cause ?? (check === 'security' ? check : String(index))
  const keys = failures.map(sameness)
  return [...new Set(keys)].map((key) => failures.filter((_, index) => keys[index] === key))
}

function describe([first, ...same]: CheckFailure[], index: number): string {
  const { route, check, message, cause, response, curl } = first!
  const lines = [
    message,
    curl,
    cause ?? (response?.body ? `Reply: ${response.body}` : []),
    same.length > 0 ? `The same in: ${same.map((one) => one.route).join(', ')}` : [],
  ]
  return `${index + 1}) ${printable(route)} [${check}]\n${lines.flat().join('\n').replace(/^/gm, '   ')}`
}

export function reportOf(seed: number, routes: readonly RouteReport[]): CheckReport {
  const untested = routes.filter(({ succeeded }) => succeeded === 0).map(({ route }) => route)
  const rows = routes.map(({ route, requests, succeeded, statuses, note }) => {
    const others = Object.entries(statuses).filter(([status]) => status[0] !== '2')
    const counts = others.map(([status, count]) => `${status} x${count}`).join(', ')
    return [route, `${requests}`, `${succeeded}`, [counts, note].filter(Boolean).join('; ')]
  })
  const table = tableOf([['Route', 'Requests', '2xx', 'Others'], ...rows])
  const reached = `${routes.length - untested.length} of ${routes.length} routes gave a 2xx`
  const text = `${table}\n\n${reached}. Seed: ${seed}`
  return Object.defineProperty({ seed, routes, untested }, 'toString', { value: () => text })
}
