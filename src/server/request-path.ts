import type { IncomingMessage } from 'node:http'

/** The path as it was sent. Of a whole URL, the origin is left out, as it may hold a password. */
export function requestPath({ url = '/' }: IncomingMessage): string {
  const end = url.search(/[?#]/)
  const path = end < 0 ? url : url.slice(0, end)
  return path[0] === '/' ? path : path.replace(/^[^/]*\/\/[^/]*/, '') || '/'
}
