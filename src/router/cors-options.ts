import { inspect } from 'node:util'
import type { MaybePromise } from '../primitives/maybe-promise.js'
import { originRule, type OriginOption } from './cors-origin.js'

/**
 * Who may read a router's replies from another origin. The names are the `cors` package's.
 *
 * @example
 * api.cors({ origin: ['https://app.example.com'], credentials: true, maxAge: 600 })
 */
export interface CorsOptions {
  /**
   * `'*'`, one origin, a pattern, a list of them, or a function that decides. `false` or
   * `undefined` turns CORS off.
   * @default '*'
   */
  origin?: OriginOption | undefined
  /** Lets pages send cookies and read the reply. It needs named origins. */
  credentials?: boolean | undefined
  /** Narrows the methods that a preflight lists. @default the path's own */
  methods?: string | readonly string[] | undefined
  /** @default those that the preflight asks for */
  allowedHeaders?: string | readonly string[] | undefined
  /** Reply headers that a page may read, besides the few that it always can. */
  exposedHeaders?: string | readonly string[] | undefined
  /** How many seconds a browser may keep a preflight's answer. */
  maxAge?: number | undefined
  /** @default 204 */
  optionsSuccessStatus?: 200 | 204 | undefined
  /** The router always answers a preflight itself. */
  preflightContinue?: false | undefined
}

/** Options that are checked, and have their defaults. */
export interface CorsPolicy {
  /** Unset for `*`. */
  readonly allows: ((origin: string) => MaybePromise<boolean>) | undefined
  readonly credentials: boolean
  readonly methods: readonly string[] | undefined
  readonly allowedHeaders: string | undefined
  readonly exposedHeaders: string | undefined
  readonly maxAge: number | undefined
  readonly status: number
}

/** Gives nothing if the options turn CORS off. */
export function policyOf(options: CorsOptions): CorsPolicy | undefined {
  if (Object.prototype.toString.call(options) !== '[object Object]') {
    refuse('its argument', 'an object such as { origin }', options)
  }
  // Neither an unset variable nor a misspelt name may open the API to every site.
  const {
    origin = 'origin' in options ? false : '*',
    credentials = false,
    methods,
    allowedHeaders,
    exposedHeaders,
    maxAge,
    optionsSuccessStatus: status = 204,
    preflightContinue = false,
    ...unknown
  } = options
  const [stray] = Object.keys(unknown)
  if (stray) throw new TypeError(`.cors(): there is no option "${stray}".`)
  if (typeof credentials !== 'boolean') refuse('credentials', 'true or false', credentials)
  if (preflightContinue !== false) refuse('preflightContinue', 'false', preflightContinue)
  if (status !== 200 && status !== 204) refuse('optionsSuccessStatus', '200 or 204', status)
  if (maxAge !== undefined && !(Number.isInteger(maxAge) && maxAge >= 0)) {
    refuse('maxAge', 'a whole number of seconds', maxAge)
  }
  if (credentials && (origin === true || [origin].flat().includes('*'))) {
    throw new TypeError(
      '.cors(): credentials need named origins, or any site could act as your users.',
    )
  }
  if (origin === false) return undefined

  const only = namesOf('methods', methods, credentials)?.map((method) => method.toUpperCase())
  return {
    allows: origin === '*' ? undefined : originRule(origin),
    credentials,
    methods: only?.includes('*') ? undefined : only,
    allowedHeaders: namesOf('allowedHeaders', allowedHeaders, credentials)?.join(', '),
    exposedHeaders: namesOf('exposedHeaders', exposedHeaders, credentials)?.join(', '),
    maxAge,
    status,
  }
}

function namesOf(option: string, given: unknown, credentials: boolean): string[] | undefined {
  if (given === undefined) return undefined
  const names = [given]
    .flat()
    .flatMap((one) => (typeof one === 'string' ? one.split(',') : refuse(option, 'names', given)))
    .map((name) => name.trim())
    .filter(Boolean)
  if (!names.every((name) => /^[\w!#$%&'*+.^`|~-]+$/.test(name))) refuse(option, 'names', given)
  // A browser then takes the star as a name, and not as "all".
  if (credentials && names.includes('*')) refuse(`${option}, with credentials,`, 'names', '*')
  return names
}

function refuse(name: string, expected: string, found: unknown): never {
  throw new TypeError(`.cors(): ${name} must be ${expected}, not ${inspect(found)}.`)
}
