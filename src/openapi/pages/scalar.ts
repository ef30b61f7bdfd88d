import { dirname, join } from 'node:path'
import { installedFile } from './installed.js'
import type { Viewer } from './page.js'

const MISSING =
  "docs() with ui: 'scalar' needs Scalar. Install it: npm install @scalar/api-reference"

// Each of these would reach, or offer to reach, one of Scalar's own services.
const OFFLINE = {
  withDefaultFonts: false,
  telemetry: false,
  proxyUrl: '',
  hideClientButton: true,
  showDeveloperTools: 'never',
  agent: { disabled: true },
  mcp: { disabled: true },
}

export const SCALAR: Viewer = {
  // The package does not export its bundle, which stands in a folder beside its main file.
  folder: () => join(dirname(installedFile('@scalar/api-reference', MISSING)), 'browser'),
  files: ['standalone.js'],
  loads: { script: 'standalone.js', styles: [] },
  start: `fetch(url).then((res) => res.json()).then((api) => {
  Scalar.createApiReference('#docs', { ...${JSON.stringify(OFFLINE)}, content: forReaders(api) })
})`,
}
