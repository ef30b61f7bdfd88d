export { ApiError, unwrap } from './api-error.js'
export { createClient } from './client.js'
export { contractOf, type Contract } from './contract-of.js'
export { fieldErrors } from './field-errors.js'

export type { InputProblem, Problem, ProblemIssue } from '../reply/problem.js'
export type { EventStream, RawContent } from '../route/wire-types.js'
export type { Result, Undeclared } from './result-types.js'
export type { Call, CallOptions, Client, ClientOptions } from './types.js'
