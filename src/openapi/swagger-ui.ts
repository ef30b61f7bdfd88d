import { createRequire } from 'node:module'
import { dirname } from 'node:path'

/** The files of `swagger-ui-dist` that are served. Older versions lack the last. */
export const ASSETS: readonly string[] = [
  'swagger-ui.css',
  'index.css',
  'favicon-32x32.png',
  'swagger-ui-bundle.js',
  'oauth2-redirect.html',
  'oauth2-redirect.js',
]

/** Starts Swagger UI. It is a file of its own, as a Content Security Policy may bar inline scripts. */
export const START_SCRIPT = `SwaggerUIBundle({
  dom_id: '#swagger-ui',
  url: new URL('../openapi.json', document.currentScript.src).href,
  oauth2RedirectUrl: new URL('oauth2-redirect.html', document.currentScript.src).href,
  deepLinking: true,
  validatorUrl: null,
})
`

/** The folder of `swagger-ui-dist`, as the module at `from` finds it. */
export function swaggerUiFolder(from: string = import.meta.url): string {
  try {
    return dirname(createRequire(from).resolve('swagger-ui-dist/package.json'))
  } catch (cause) {
    throw new Error('docs() needs Swagger UI. Install it: npm install swagger-ui-dist', { cause })
  }
}
