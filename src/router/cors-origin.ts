import { inspect } from 'node:util'
import { andThen, type MaybePromise } from '../primitives/maybe-promise.js'

type Origins = boolean | string | RegExp | readonly (string | RegExp)[]

/** A function gives its verdict by returning it or, as in the `cors` package, through `callback`. */
export type OriginOption =
  | Origins
  | ((
      origin: string,
      callback: (error: Error | null, allowed?: Origins) => void,
    ) => Origins | void | Promise<Origins | void>)

/** Turns the `origin` option into a test of a request's `Origin` header. */
export function originRule(option: OriginOption): (origin: string) => MaybePromise<boolean> {
  if (typeof option !== 'function') {
    if (option !== true) [option].flat().forEach(assertOrigin)
    return (origin) => includes(option, origin)
  }
  const ask = (origin: string): MaybePromise<Origins | void> =>
    option.length < 2
      ? option(origin, () => undefined)
      : new Promise((resolve, reject) => {
          const returned = option(origin, (error, allowed) =>
            error ? reject(error) : resolve(allowed),
          )
          Promise.resolve(returned).catch(reject)
        })
  return (origin) =>
    andThen(ask(origin), (allowed) => {
      if (allowed !== '*') return includes(allowed, origin)
      throw new TypeError('.cors(): to allow an origin, the function gives true, not "*".')
    })
}

function includes(origins: Origins | void, origin: string): boolean {
  return [origins]
    .flat()
    .some(
      (one) => one === true || one === origin || (one instanceof RegExp && origin.search(one) >= 0),
    )
}

function assertOrigin(entry: unknown): void {
  if (entry instanceof RegExp || (typeof entry === 'string' && isOrigin(entry))) return
  throw new TypeError(
    `.cors(): ${inspect(entry)} is not an origin such as "https://app.example.com", or a RegExp.`,
  )
}

// A browser sends no path, capitals or default port, so an entry with one would never match.
function isOrigin(text: string): boolean {
  if (!/^(null|[a-z][a-z\d+.-]*:\/\/[^/*,A-Z\s]+)$/.test(text)) return false
  return !/^https?:/.test(text) || (URL.canParse(text) && new URL(text).origin === text)
}
