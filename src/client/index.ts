export { createClient } from './client.js'

export type { EventStream } from '../route/wire-types.js'
export type { Call, Client, ClientOptions, Result, Undeclared } from './types.js'
