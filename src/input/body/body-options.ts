import { assertLimit } from '../../exchange/limits.js'

export interface BodyOptions {
  /** The most bytes to take, after inflating, in place of the router's limit. */
  readonly limit?: number
}

export function limitOf(step: string, { limit }: BodyOptions): number | undefined {
  if (limit !== undefined) assertLimit(`The limit of ${step}()`, limit)
  return limit
}
