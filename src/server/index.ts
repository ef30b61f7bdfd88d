export type { HealthOptions, ServeOptions, ShutdownOptions } from './serve-options.js'
export { serve, type RunningServer } from './serve.js'
