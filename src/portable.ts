// What is the same on every host.
export { Bearer } from './input/bearer.js'
export { Body } from './input/body/json-step.js'
export { Cookies, Headers, Params, Query } from './input/text-steps.js'
export { HttpError } from './reply/http-error.js'
export { reply } from './reply/reply.js'
export { events, media } from './step/declarations.js'

export type { Problem, ProblemIssue } from './reply/problem.js'
export type { Events, Media, Reply } from './reply/types.js'
export type { Route } from './route/types.js'
export type { CorsOptions } from './router/cors.js'
export type { RouteGroup, RouteInfo } from './router/types.js'
export type { Schema } from './schema/types.js'
export type { Log, Logger } from './step/log.js'
export type { Limits } from './step/settings.js'
export type { Provider, Step } from './step/types.js'

// These appear in inferred types, so a project that emits declarations must be able to name them.
export type { InputProblem } from './reply/problem.js'
export type { BaseBuilder, RouteBuilder } from './route/types.js'
export type { StepBuilder } from './step/builder-types.js'
export type { Returns } from './step/returns-types.js'
export type { Service } from './step/services.js'
