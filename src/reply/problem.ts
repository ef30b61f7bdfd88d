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

const MOST_ISSUES = 100
const FEW_ISSUES = 10
const LONGEST_TEXT = 1000
// Of 64 KiB, this leaves room for the problem's other members and for indentation.
const ISSUE_BYTES = 40_000

/** The first issues, each cut short if need be. Keys and values of any length may be quoted in them. */
export function boundedIssues(issues: readonly ProblemIssue[]): ProblemIssue[] {
  // Most refusals are too short to be worth measuring.
  const isShort =
    issues.length <= FEW_ISSUES &&
    issues.reduce((sum, issue) => sum + lengthOf(issue), 0) <= LONGEST_TEXT
  if (isShort) return [...issues]

  let bytes = 0
  const clipped = issues.slice(0, MOST_ISSUES).map((issue) => ({
    ...issue,
    pointer: clipPointer(issue.pointer),
    code: clip(issue.code),
    detail: clip(issue.detail),
  }))
  // Under Express's `json escape`, each of these takes six bytes.
  const sizeOf = (issue: ProblemIssue): number =>
    Buffer.byteLength(JSON.stringify(issue).replace(/[<>&]/g, 'u003c.'))
  return clipped.filter((issue) => (bytes += sizeOf(issue)) <= ISSUE_BYTES)
}

/** Infinite for an issue that holds anything but text, as a step's own may. */
const lengthOf = (issue: ProblemIssue): number =>
  Object.values(issue).reduce<number>(
    (sum, member) => sum + (typeof member === 'string' ? member.length : Infinity),
    0,
  )

function clip(text: string): string {
  return text?.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text
}

/** A pointer is cut between keys, so that it still leads to what holds the fault. */
function clipPointer(pointer: string): string {
  if (!(pointer?.length > LONGEST_TEXT)) return pointer
  return pointer.slice(0, pointer.lastIndexOf('/', LONGEST_TEXT))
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
