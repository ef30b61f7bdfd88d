import { headersOf } from '../client/request-headers.js'
import type { TextFields } from '../client/types.js'
import type { Parameter } from '../openapi/types.js'
import type { SecurityScheme } from '../step/declarations.js'
import { isSecretName, type Secrets } from './secrets.js'
import type { Target } from './targets.js'
import type { CheckOptions } from './types.js'

const PLACES = ['header', 'cookie', 'query'] as const
type Place = (typeof PLACES)[number]

/** The fields of a request that are not generated. */
export type Supplied = { readonly [Name in Place]?: TextFields }

/** Who a request comes from: the user's own credentials, none, or ones that cannot be right. */
export type Caller = 'user' | 'anonymous' | 'impostor'

const MADE_UP = 'made-up'

/** Supplies the user's credentials, and fills in those that a route needs and was not given. */
export class Credentials {
  #given: Supplied = {}
  /** Bearer tokens from replies, as a sign-up gives. The first is used until it is refused. */
  readonly #tokens: string[] = []

  constructor(
    private readonly options: CheckOptions,
    private readonly secrets: Secrets,
  ) {}

  /** Calls the options that are functions. */
  async refresh(): Promise<void> {
    const { headers, cookies, query } = this.options
    const [header, cookie, search] = await Promise.all(
      [headers, cookies, query].map(async (given) =>
        typeof given === 'function' ? given() : given,
      ),
    )
    this.#given = { header: Object.fromEntries(headersOf([header], [])), cookie, query: search }
    for (const fields of Object.values(this.#given)) {
      for (const [name, value] of Object.entries(fields ?? {})) this.secrets.addField(name, value)
    }
  }

  /** Whether a parameter gets its value here. */
  covers(parameter: Parameter, schemes: readonly SecurityScheme[]): boolean {
    return this.#has(...fieldOf(parameter)) || isCarrier(parameter, schemes)
  }

  async for(target: Target, caller: Caller): Promise<Supplied> {
    if (caller === 'anonymous') return this.#withoutCredentials(target)
    await this.refresh()
    const { security } = target
    const supplied = { ...this.#given }
    const fill = (scheme: SecurityScheme, value: string): void => {
      const [place, name] = carrierOf(scheme)
      supplied[place] = { ...supplied[place], [name]: credentialOf(scheme, value) }
    }
    const isGiven = (scheme: SecurityScheme): boolean => this.#has(...carrierOf(scheme))
    if (caller === 'impostor') {
      for (const scheme of security.flat()) fill(scheme, MADE_UP)
    } else if (!security.some((way) => way.length > 0 && way.every(isGiven))) {
      const [token] = this.#tokens
      const bearer = token === undefined ? undefined : security.find((way) => way.some(isBearer))
      const way = bearer ?? (needsCredentials(security) ? security[0]! : [])
      for (const scheme of way.filter((one) => !isGiven(one))) {
        fill(scheme, (isBearer(scheme) && token) || MADE_UP)
      }
    }
    return supplied
  }

  /** Learns from a reply's field. */
  notice(name: string, value: unknown): void {
    if (typeof value !== 'string' || !isSecretName(name)) return
    if (value.length >= 8) this.secrets.add(value)
    const isToken = /^((access|auth|session)_?)?token$|^jwt$/i.test(name) && /^[!-~]+$/.test(value)
    // The one in use stays first, and the newest waits behind it.
    if (isToken) this.#tokens[Math.min(this.#tokens.length, 1)] = value
  }

  /** A request with the user's credentials got a 401. */
  refused(): void {
    if (this.#tokens.length > 1) this.#tokens.shift()
  }

  /** Only what the route requires for another reason, such as a tenant: a 400 would hide its guard. */
  #withoutCredentials({ operation, security }: Target): Supplied {
    const supplied: Partial<Record<Place, TextFields>> = {}
    for (const parameter of operation.parameters ?? []) {
      const [place, name] = fieldOf(parameter)
      const isCredential = isSecretName(name) || isCarrier(parameter, security.flat())
      if (!parameter.required || isCredential || !this.#has(place, name)) continue
      supplied[place] = { ...supplied[place], [name]: this.#given[place]?.[name] }
    }
    return supplied
  }

  #has(place: Place, name: string): boolean {
    const inHeader = place === 'cookie' && String(this.#given.header?.cookie).includes(`${name}=`)
    return inHeader || this.#given[place]?.[name] !== undefined
  }
}

export function needsCredentials(security: Target['security']): boolean {
  return security.length > 0 && security.every((way) => way.length > 0)
}

/** The same fields, with a mark in place of each value. */
export function masked(supplied: Supplied, mark: string): Supplied {
  const mask = (fields: TextFields = {}): TextFields =>
    Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [name, value === undefined ? value : mark]),
    )
  return Object.fromEntries(PLACES.map((place) => [place, mask(supplied[place])]))
}

function fieldOf({ in: place, name = '' }: { in?: string; name?: string }): [Place, string] {
  return [place as Place, place === 'header' ? name.toLowerCase() : name]
}

/** The field of a request that holds a scheme's credential. */
function carrierOf(scheme: SecurityScheme): [Place, string] {
  return scheme.type === 'apiKey' ? fieldOf(scheme) : ['header', 'authorization']
}

function isCarrier(parameter: Parameter, schemes: readonly SecurityScheme[]): boolean {
  return schemes.some((scheme) => carrierOf(scheme).join() === fieldOf(parameter).join())
}

function isBearer({ type, scheme }: SecurityScheme): boolean {
  return type !== 'apiKey' && scheme?.toLowerCase() !== 'basic'
}

function credentialOf({ type, scheme = 'bearer' }: SecurityScheme, value: string): string {
  if (type === 'apiKey') return value
  const word = scheme[0]!.toUpperCase() + scheme.slice(1)
  return `${word} ${word === 'Basic' ? btoa(`${value}:${value}`) : value}`
}
