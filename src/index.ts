export { route, router, services, step, type Router } from './hosts/express-builders.js'
export type { ExpressFields } from './hosts/express-host.js'
export { fromExpress } from './hosts/from-express.js'
export * from './portable.js'
