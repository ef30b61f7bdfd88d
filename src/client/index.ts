export { createClient } from './client.js'

export type { EventStream } from '../route/wire-types.js'
export type { Client, ClientOptions, Result, Undeclared } from './types.js'
