export { docs } from './docs.js'
export { openapi } from './document.js'
export type { OpenApiDocument, OpenApiInfo } from './types.js'
