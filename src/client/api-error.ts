import type { AnyResult, Result, SuccessOf } from './result-types.js'

const BRAND = Symbol.for('yupera.ApiError')

/**
 * A reply that is not a success, as `unwrap` throws it.
 *
 * @example
 * if (error instanceof ApiError && error.status === 404) showNotFound()
 */
export class ApiError<Status extends number = number, Body = unknown> extends Error {
  override readonly name: string = 'ApiError'
  readonly status: Status
  readonly body: Body
  readonly headers: Headers

  constructor({ status, body, headers }: Result<Status, Body>, options?: { cause?: unknown }) {
    super(messageOf(status, body, options?.cause), options)
    this.status = status
    this.body = body
    this.headers = headers
    Object.defineProperty(this, BRAND, { value: true })
  }

  /** An error from another copy of this module, such as a CommonJS one, is an instance too. */
  static override [Symbol.hasInstance]<Instance>(
    this: abstract new (...args: never) => Instance,
    value: unknown,
  ): value is Instance {
    if ((this as unknown) === ApiError) return BRAND in Object(value)
    return Function.prototype[Symbol.hasInstance].call(this, value)
  }
}

function messageOf(status: number, body: unknown, cause: unknown): string {
  const { detail, title, message } = Object(body ?? cause) as Record<string, unknown>
  const text = [detail, message, title].find((one) => one && typeof one === 'string')
  return (text as string | undefined) ?? `The server answered ${status}.`
}

/**
 * The body of a 2xx. Any other reply is thrown as an `ApiError`. Given a promise, it returns one.
 *
 * @example
 * const user = await unwrap(client.get('/users/:id', { params: { id: 7 } }))
 */
export function unwrap<Given extends AnyResult | PromiseLike<AnyResult>>(
  result: Given,
): [Given] extends [PromiseLike<infer Results>] ? Promise<SuccessOf<Results>> : SuccessOf<Given>
export function unwrap(result: AnyResult | PromiseLike<AnyResult>): unknown {
  if ('then' in result) return Promise.resolve(result).then(unwrap)
  if (result.status < 200 || result.status > 299) throw new ApiError(result)
  return result.body
}
