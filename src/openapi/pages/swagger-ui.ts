import { dirname } from 'node:path'
import { installedFile } from './installed.js'
import type { Viewer } from './page.js'

// Descriptions are Markdown, from which Swagger UI would drop a script tag and all that it holds.
// Outside code, its `<` is escaped, so that it shows as the text that it is.
const SCRIPT_TAG = /((`+|~~~)[^]*?\2)|\\?<(?=\/?script\b)/gi

const MISSING = 'docs() needs Swagger UI. Install it: npm install swagger-ui-dist'

const loads = {
  script: 'swagger-ui-bundle.js',
  styles: ['swagger-ui.css', 'index.css'],
  icon: 'favicon-32x32.png',
}

export const SWAGGER_UI: Viewer = {
  folder: () => dirname(installedFile('swagger-ui-dist/package.json', MISSING)),
  // Older versions lack the last.
  files: [...Object.values(loads).flat(), 'oauth2-redirect.html', 'oauth2-redirect.js'],
  loads,
  start: `SwaggerUIBundle({
  dom_id: '#docs',
  url,
  oauth2RedirectUrl: new URL('oauth2-redirect.html', here).href,
  deepLinking: true,
  validatorUrl: null,
  plugins: [() => ({
    statePlugins: {
      spec: { wrapActions: { updateJsonSpec: (update) => (api) => update(forReaders(api)) } },
    },
    wrapComponents: {
      Markdown: (Markdown, { React }) => (props) => React.createElement(Markdown, {
        ...props,
        source: props.source?.replace?.(${SCRIPT_TAG}, (all, code) => code ?? '&lt;'),
      }),
    },
  })],
})`,
}
