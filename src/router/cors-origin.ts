import { andThen, type MaybePromise } from '../step/maybe-promise.js'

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
    for (const one of [option].flat()) if (typeof one === 'string') assertOrigin(one)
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
  return (origin) => andThen(ask(origin), (allowed) => includes(allowed, origin))
}

function includes(origins: Origins | void, origin: string): boolean {
  return [origins]
    .flat()
    .some(
      (one) => one === true || one === origin || (one instanceof RegExp && origin.search(one) >= 0),
    )
}

// A browser sends no path, no trailing slash and no capitals, so such an entry would never match.
function assertOrigin(origin: string): void {
  if (!/^(null|[a-z][a-z\d+.-]*:\/\/[^/*A-Z\s]+)$/.test(origin)) {
    throw new TypeError(`.cors(): "${origin}" is not an origin such as "https://app.example.com".`)
  }
}
