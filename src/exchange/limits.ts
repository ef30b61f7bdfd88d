/** The most that a request may hold. Sizes are in bytes, after inflating. */
export interface Limits {
  /** A JSON, URL-encoded or raw body. @default 1 MiB */
  readonly body: number
  /** A whole multipart body. @default 32 MiB */
  readonly multipart: number
  /** Files in a multipart body. @default 100 */
  readonly files: number
  /** A `BodyStream`. @default 1 GiB */
  readonly stream: number
  /** Nesting of objects and arrays. @default 64 */
  readonly depth: number
  /** Fields in a query or a form. @default 1000 */
  readonly fields: number
  /**
   * Values in a form, or in JSON whose schema costs more for each than compiled code does.
   * By default one for every 4 bytes of the size limit, and at least 262,144.
   */
  readonly values?: number | undefined
}

export const DEFAULT_LIMITS: Limits = {
  body: 2 ** 20,
  multipart: 32 * 2 ** 20,
  files: 100,
  stream: 2 ** 30,
  depth: 64,
  fields: 1000,
  values: undefined,
}

export function assertLimit(name: string, value: unknown): void {
  if (typeof value !== 'number' || !(value >= 0)) {
    throw new TypeError(
      `${name} must be a number from 0 (bytes, for a size), not ${String(value)}.`,
    )
  }
}
