import { assertLimit } from '../../exchange/limits.js'
import { toRanges } from '../../primitives/media-range.js'

export interface BodyOptions<Type extends string = string> {
  /** The most bytes to take, after inflating, in place of the router's limit. */
  readonly limit?: number
  /** The media types to take, such as `text/plain` or `image/*`. Any other is a 415. */
  readonly type?: Type | readonly Type[]
}

export function limitOf(step: string, { limit }: BodyOptions): number | undefined {
  if (limit !== undefined) assertLimit(`The limit of ${step}()`, limit)
  return limit
}

export function typesOf(
  step: string,
  { type }: BodyOptions,
  standard: readonly string[],
): readonly string[] {
  return type == null ? standard : toRanges(`The type of ${step}()`, [type].flat())
}
