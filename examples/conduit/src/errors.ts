import { mixed, object, type InferType } from 'yup'
import { reply, type Problem, type ProblemIssue } from 'yupera'

const messagesByKey = {
  type: 'object',
  additionalProperties: { type: 'array', items: { type: 'string' } },
}

export const Errors = object({
  errors: mixed<Record<string, string[]>>().required().meta({ jsonSchema: messagesByKey }),
}).meta({ id: 'Errors' })

// `formatProblem` turns each of these into `{ errors: { [key]: [detail] } }`.
export const forbidden = (key: string) => reply.forbidden('forbidden', { problem: { key } })
export const notFound = (key: string) => reply.notFound('not found', { problem: { key } })
export const taken = (key: string) => reply.conflict('has already been taken', { problem: { key } })
export const unauthorized = (key: string, detail: string) =>
  reply.unauthorized(detail, { problem: { key }, headers: { 'www-authenticate': 'Token' } })

export function formatProblem(problem: Problem): InferType<typeof Errors> {
  const { status, title, detail = title, key, errors = [] } = problem
  if (typeof key === 'string') return { errors: { [key]: [detail] } }
  // The rest come from yupera: `Bearer`, the input steps, an unknown path, a crash.
  if (status === 401) return { errors: { token: ['is missing'] } }
  if (status === 422) return { errors: byField(errors) }
  return { errors: { request: [errors[0]?.detail ?? detail] } }
}

const BLANK_CODES = ['optionality', 'nullable', 'required', 'filled']

function byField(issues: ProblemIssue[]): Record<string, string[]> {
  const errors: Record<string, string[]> = {}
  for (const issue of issues) {
    if (BLANK_CODES.includes(issue.code)) errors[fieldOf(issue)] = ["can't be blank"]
    else errors[fieldOf(issue)] ??= ['is invalid']
  }
  return errors
}

/** The last name in the pointer: `tagList` for `#/article/tagList/0`. */
function fieldOf(issue: ProblemIssue): string {
  return issue.pointer.match(/[a-z]+/gi)?.at(-1) ?? 'request'
}
