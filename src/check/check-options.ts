import { isRecord } from '../schema/json-schema/types.js'
import type { ServedRoute } from './routes.js'
import type { CheckOptions } from './types.js'

const wholeFrom =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (value: unknown) =>
    Number.isInteger(value) && (value as number) >= least && (value as number) <= most
const isFunction = (value: unknown): boolean => typeof value === 'function'
const isFields = (value: unknown): boolean => isRecord(value) || isFunction(value)

const RULES: Record<keyof CheckOptions, [expected: string, test: (value: unknown) => boolean]> = {
  headers: ['an object or a function', isFields],
  cookies: ['an object or a function', isFields],
  query: ['an object or a function', isFields],
  values: ['an object', isRecord],
  routes: ['a list of names or a function', (value) => Array.isArray(value) || isFunction(value)],
  ignore: ['a function', isFunction],
  seed: ['a whole number', Number.isSafeInteger],
  runs: ['a whole number from 0', wholeFrom(0)],
  timeout: ['a whole number of milliseconds from 1', wholeFrom(1, 2 ** 31 - 1)],
  app: ["an Express app, or a Koa app's callback()", isFunction],
  basePath: ['a path that starts with "/"', (value) => /^(\/|$)/.test(value as string)],
  onProgress: ['a function', isFunction],
}

/** Throws for a mistake, since a misspelt `routes` would call the routes that it was to spare. */
export function assertOptions(options: CheckOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      const known = Object.keys(RULES).join(', ')
      throw new TypeError(`checkApi(): there is no option "${name}", only: ${known}.`)
    }
    const [expected, test] = RULES[name as keyof CheckOptions]
    if (value !== undefined && !test(value))
      throw new TypeError(`checkApi(): ${name} is ${expected}.`)
  }
}

export function chosenRoutes(all: ServedRoute[], { routes }: CheckOptions): ServedRoute[] {
  const names = all.map(({ name }) => name)
  const wanted =
    typeof routes === 'function' ? names.filter((name) => routes(name)) : (routes ?? names)
  const stray = wanted.find((name) => !names.includes(name))
  if (stray !== undefined) {
    throw new TypeError(`checkApi(): there is no route "${stray}", only: ${names.join(', ')}.`)
  }
  if (wanted.length === 0) throw new TypeError('checkApi(): there is no route to check.')
  return all.filter(({ name }) => wanted.includes(name))
}
