export { route, router, services, step, type Router } from './hosts/koa-builders.js'
export type { KoaFields } from './hosts/koa-host.js'
export * from './portable.js'
