export type { HealthOptions, ServeOptions, ShutdownOptions } from './options.js'
export { serve, type RunningServer } from './serve.js'
