import { STATUS_CODES } from 'node:http'

/** One fault in a request: where it is, and what is wrong. */
export interface ProblemIssue {
  in: 'path' | 'query' | 'header' | 'cookie' | 'body'
  /** A JSON Pointer in URI fragment form, such as `#/items/0/qty`. */
  pointer: string
  /** The name of the rule that failed, such as `min`. */
  code: string
  detail: string
}

/**
 * An error body, as RFC 9457 defines it.
 *
 * @example
 * { type: 'about:blank', title: 'Not Found', status: 404, detail: 'No such user' }
 */
export interface Problem {
  type: string
  title: string
  status: number
  detail?: string
  instance?: string
  errors?: ProblemIssue[]
  [extension: string]: unknown
}

/** The problem that answers invalid input. It always lists its `errors`. */
export interface InputProblem extends Problem {
  errors: ProblemIssue[]
}

/** Members to add to a problem: its `type`, `title`, `instance`, `errors`, or your own. */
export type ProblemMembers = Partial<Pick<Problem, 'type' | 'title' | 'instance' | 'errors'>> & {
  status?: never
  [extension: string]: unknown
}

export const INVALID_INPUT = 'The request is not valid.'

// Node still uses the names that RFC 9110 replaced.
const TITLES: Record<number, string | undefined> = {
  ...STATUS_CODES,
  413: 'Content Too Large',
  422: 'Unprocessable Content',
}

export function titleOf(status: number): string {
  return TITLES[status] ?? `Status ${status}`
}

export function problemOf(status: number, detail?: string, members?: ProblemMembers): Problem {
  const { type = 'about:blank', title = titleOf(status), ...rest } = members ?? {}
  const problem: Problem = { type, title, status, ...(detail !== undefined && { detail }), ...rest }
  problem.status = status
  return problem
}

/** Whether a value has a problem's shape, as one does that came from another service. */
export function isProblem(value: unknown): value is Problem {
  const { type, title, status } = (value ?? {}) as Partial<Problem>
  return typeof type === 'string' && typeof title === 'string' && typeof status === 'number'
}
