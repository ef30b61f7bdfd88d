export { checkApi } from './check-api.js'
export { CheckError } from './report.js'
export type { CheckFailure, CheckOptions, CheckReport } from './types.js'
