// A guard in front of the router goes by the path as its host reads it. Any other reading of a
// request's target would be a way round that guard.
import type { IncomingMessage } from 'node:http'
import parseurl from 'parseurl'

/** What Express leaves on a request. Koa leaves none of it. */
interface HostedRequest extends IncomingMessage {
  readonly baseUrl?: string
  readonly originalUrl?: string
  readonly app?: { readonly settings?: Record<string, unknown> }
}

/** A path, and how closely a route must match it. */
export interface Target {
  /** Without its trailing slash, so the root is empty. */
  readonly path: string
  /** Set if the app tells letter cases, or a trailing slash, apart. */
  readonly exact: Exactness | undefined
}

export interface Exactness {
  readonly sensitive: boolean
  /** The paths of which the route must match one. */
  readonly paths: readonly string[]
}

// Express and Koa both use parseurl, which leaves a target of this form as it is.
const PLAIN = /^\/[^#\s]*$/

/** Nothing for a target that has no path, such as `*`, or whose path is in doubt. */
export function targetOf(request: HostedRequest): Target | undefined {
  const { url = '/', baseUrl, originalUrl = url } = request
  const whole = PLAIN.test(url) ? url.slice(0, endOf(url, '?')) : hostPath(parseurl, request)
  if (whole === undefined) return undefined
  const path = withoutSlash(whole)

  // Express cuts a mount path off by its length once escaped, which may take more than it should.
  if (baseUrl && !PLAIN.test(originalUrl)) {
    const original = hostPath(parseurl.original, request)
    if (original === undefined || withoutSlash(original) !== baseUrl + path) return undefined
  }

  const settings = request.app?.settings
  const sensitive = Boolean(settings?.['case sensitive routing'])
  const strict = Boolean(settings?.['strict routing'])
  if (!sensitive && !strict) return { path, exact: undefined }
  return { path, exact: { sensitive, paths: strict && path ? [whole] : [path, `${path}/`] } }
}

/** The query string, without its `?`. */
export function searchOf({ url = '' }: IncomingMessage): string {
  return url.slice(endOf(url, '?') + 1, endOf(url, '#'))
}

function hostPath(parse: typeof parseurl.original, request: IncomingMessage): string | undefined {
  try {
    const path = parse(request)?.pathname
    return path?.[0] === '/' ? path : undefined
  } catch {
    return undefined
  }
}

function withoutSlash(path: string): string {
  return path.endsWith('/') ? path.slice(0, -1) : path
}

function endOf(url: string, mark: string): number {
  const index = url.indexOf(mark)
  return index < 0 ? url.length : index
}
