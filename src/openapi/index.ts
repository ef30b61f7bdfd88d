export { openapi } from './document.js'
export type { OpenApiDocument, OpenApiInfo } from './types.js'
