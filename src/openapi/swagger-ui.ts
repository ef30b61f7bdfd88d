import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { reply } from '../reply/reply.js'
import type { Reply } from '../reply/types.js'

/** The files of `swagger-ui-dist` that are served. Older versions lack the last. */
export const ASSETS: readonly string[] = [
  'swagger-ui.css',
  'index.css',
  'favicon-32x32.png',
  'swagger-ui-bundle.js',
  'oauth2-redirect.html',
  'oauth2-redirect.js',
]

// Descriptions are Markdown, from which Swagger UI would drop a script tag and all that it holds.
// Outside code, its `<` is escaped, so that it shows as the text that it is.
const SCRIPT_TAG = /((`+|~~~)[^]*?\2)|\\?<(?=\/?script\b)/gi

/** Starts Swagger UI. It is a file of its own, as a Content Security Policy may bar inline scripts. */
export const START_SCRIPT = `SwaggerUIBundle({
  dom_id: '#swagger-ui',
  url: new URL('../openapi.json', document.currentScript.src).href,
  oauth2RedirectUrl: new URL('oauth2-redirect.html', document.currentScript.src).href,
  deepLinking: true,
  validatorUrl: null,
  plugins: [() => ({
    wrapComponents: {
      Markdown: (Markdown, { React }) => (props) => React.createElement(Markdown, {
        ...props,
        source: props.source?.replace?.(${SCRIPT_TAG}, (all, code) => code ?? '&lt;'),
      }),
    },
  })],
})
`

/** Every URL in it is relative, so that no prefix, mount path or proxy needs to be known. */
export function page(title: string, folder: string): Reply {
  return reply.html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="icon" href="${folder}/favicon-32x32.png" />
        <link rel="stylesheet" href="${folder}/swagger-ui.css" />
        <link rel="stylesheet" href="${folder}/index.css" />
      </head>
      <body>
        <div id="swagger-ui"></div>
        <script src="${folder}/swagger-ui-bundle.js"></script>
        <script src="${folder}/start.js"></script>
      </body>
    </html>`
}

export function swaggerUiFolder(): string {
  try {
    return dirname(createRequire(import.meta.url).resolve('swagger-ui-dist/package.json'))
  } catch (cause) {
    throw new Error('docs() needs Swagger UI. Install it: npm install swagger-ui-dist', { cause })
  }
}
