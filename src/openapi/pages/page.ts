import { STATUS_CODES } from 'node:http'
import { titleOf } from '../../reply/problem.js'
import { reply } from '../../reply/reply-builders.js'
import type { Reply } from '../../reply/types.js'

/** A program that shows an OpenAPI document in a browser. */
export interface Viewer {
  /** The folder of its files. Throws, saying what to install, if there is none. */
  readonly folder: () => string
  /** The names of those that are served. */
  readonly files: readonly string[]
  /** Of those, the ones that the page loads. */
  readonly loads: { readonly script: string; readonly styles: string[]; readonly icon?: string }
  /** Code that shows it in `#docs`. It may use `here`, `url` and `forReaders` of `startScript`. */
  readonly start: string
}

/** It is a file of its own, as a Content Security Policy may bar inline scripts. */
export function startScript({ start }: Viewer): string {
  const errors = Object.keys(STATUS_CODES)
    .map(Number)
    .filter((status) => status >= 400)
  const titles = Object.fromEntries(errors.map((status) => [status, titleOf(status)]))
  return `{
const here = document.currentScript.src
const url = new URL('../openapi.json', here).href
// Only the browser knows what a relative server stands for, and a reader wants to see that.
const absolute = (server) => /[:{]/.test(server.url)
  ? server
  : { ...server, url: new URL(server.url, url).href.replace(/\\/$/, '') }
// Left to itself, a viewer makes the same sample of a problem for every status.
const titles = ${JSON.stringify(titles)}
const addSample = ([key, response]) => {
  const media = response?.content?.['application/problem+json']
  if (!/\\/Problem\\d*$/.test(media?.schema?.$ref) || media.examples) return
  const status = Number(key) || 500
  media.example ??= { type: 'about:blank', title: titles[status] ?? 'Status ' + status, status }
}
const forReaders = (api) => {
  const operations = Object.values(api.paths ?? {}).flatMap(Object.values)
  operations.flatMap((one) => Object.entries(one.responses ?? {})).forEach(addSample)
  return { ...api, servers: api.servers?.map(absolute) }
}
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
