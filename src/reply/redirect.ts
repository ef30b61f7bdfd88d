import { encodeUrl } from './headers.js'
import { statusReply } from './status-builders.js'
import type { Reply, ReplyOptions } from './types.js'

/**
 * Sends the client to another URL, with a 302 unless `status` is given.
 *
 * @example
 * reply.redirect('/login', { status: 303 })
 */
export function redirect<Status extends 301 | 302 | 303 | 307 | 308 = 302>(
  url: string | URL,
  options: ReplyOptions & { status?: Status } = {},
): Reply<NoInfer<Status>, undefined, { location: string }> {
  const headers = { ...options.headers, location: encodeUrl(String(url)) }
  return statusReply(options.status ?? 302, undefined, { ...options, headers }) as never
}
