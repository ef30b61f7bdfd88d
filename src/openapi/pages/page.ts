import { reply } from '../../reply/reply.js'
import type { Reply } from '../../reply/types.js'

/** A program that shows an OpenAPI document in a browser. */
export interface Viewer {
  /** The folder of its files. Throws, saying what to install, if there is none. */
  readonly folder: () => string
  /** The names of those that are served. */
  readonly files: readonly string[]
  /** Of those, the ones that the page loads. */
  readonly loads: { readonly script: string; readonly styles: string[]; readonly icon?: string }
  /** Code that shows it in `#docs`. It may use the names that `startScript` defines. */
  readonly start: string
}

/** It is a file of its own, as a Content Security Policy may bar inline scripts. */
export function startScript({ start }: Viewer): string {
  return `{
const here = document.currentScript.src
const url = new URL('../openapi.json', here).href
// Only the browser knows what a relative server stands for, and a reader wants to see that.
const absolute = (server) => /[:{]/.test(server.url)
  ? server
  : { ...server, url: new URL(server.url, url).href.replace(/\\/$/, '') }
const withFullServers = (api) => ({ ...api, servers: api.servers?.map(absolute) })
${start}
}
`
}

/** Every URL in it is relative, so that no prefix, mount path or proxy needs to be known. */
export function page({ loads }: Viewer, title: string, folder: string): Reply {
  return reply.html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="icon" href="${loads.icon ? `${folder}/${loads.icon}` : 'data:,'}" />
        ${loads.styles.map((name) => reply.html`<link rel="stylesheet" href="${folder}/${name}" />`)}
      </head>
      <body>
        <div id="docs"></div>
        <script src="${folder}/${loads.script}"></script>
        <script src="${folder}/start.js"></script>
      </body>
    </html>`
}
