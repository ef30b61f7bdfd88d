import { boundedIssues, problemOf, titleOf, type Problem, type ProblemIssue } from './problem.js'
import { assertStatus } from './statuses.js'
import type { ProblemOptions } from './types.js'

// Registered, as a process may hold two copies of this class: one for `require`, one for `import`.
const BRAND = Symbol.for('yupera.HttpError')

/**
 * An error that answers with its status and a problem, from wherever it is thrown.
 *
 * @example
 * if (post.authorId !== user.id) throw new HttpError(403, 'Only its author may edit a post')
 */
export class HttpError extends Error {
  override readonly name: string = 'HttpError'
  readonly status: number
  /** The same as `status`, for middleware that follows `http-errors`. */
  readonly statusCode: number
  readonly expose: boolean = true
  /** The body that the client gets. */
  readonly problem: Problem
  readonly headers: ProblemOptions['headers']
  readonly cookies: ProblemOptions['cookies']

  constructor(status: number, detail?: string, options: ProblemOptions & ErrorOptions = {}) {
    super(detail ?? titleOf(status), 'cause' in options ? { cause: options.cause } : undefined)
    assertStatus(status, 400)
    this.status = this.statusCode = status
    this.problem = problemOf(status, detail, options.problem)
    this.headers = options.headers
    this.cookies = options.cookies
  }

  static {
    const inherited = Function.prototype[Symbol.hasInstance]
    Object.defineProperty(this.prototype, BRAND, { value: true })
    Object.defineProperty(this, Symbol.hasInstance, {
      value(this: unknown, value: unknown): boolean {
        // A subclass inherits this method, and must not take every HttpError for one of its own.
        return this === HttpError ? BRAND in Object(value) : inherited.call(this, value)
      },
    })
  }
}

/** An error whose problem lists faults in one part of the request. */
export function faultsError(
  status: number,
  place: ProblemIssue['in'],
  faults: readonly Omit<ProblemIssue, 'in'>[],
): HttpError {
  const errors = boundedIssues(faults.map((fault) => ({ in: place, ...fault })))
  return new HttpError(status, errors[0]!.detail, { problem: { errors } })
}
