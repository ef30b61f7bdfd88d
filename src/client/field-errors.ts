import type { ProblemIssue } from '../reply/problem.js'

/**
 * The first message for each field of a problem, or of a result's or an `ApiError`'s, by its dotted path. A fault
 * of the whole input is under `root`. Anything that lists no faults gives `{}`.
 *
 * @example
 * fieldErrors(res.body) // { 'items.0.qty': 'items[0].qty must be at least 1' }
 */
export function fieldErrors(problem: unknown): Record<string, string> {
  const given = Object(problem)
  const errors: unknown = given.errors ?? given.body?.errors
  const messages = new Map<string, string>()
  for (const issue of Array.isArray(errors) ? errors : []) {
    const { pointer, detail } = Object(issue) as Partial<ProblemIssue>
    if (typeof pointer !== 'string' || typeof detail !== 'string') continue
    const name = pointer.split('/').slice(1).map(keyOf).join('.') || 'root'
    if (!messages.has(name)) messages.set(name, detail)
  }
  return Object.fromEntries(messages)
}

function keyOf(token: string): string {
  try {
    token = decodeURIComponent(token)
  } catch {
    // A pointer that was written by hand may have a bare `%`.
  }
  return token.replaceAll('~1', '/').replaceAll('~0', '~')
}
