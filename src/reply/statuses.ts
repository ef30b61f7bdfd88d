/** The statuses that have a builder of their own, by its name. */
export const STATUSES = {
  ok: 200,
  created: 201,
  accepted: 202,
  noContent: 204,
  notModified: 304,
  badRequest: 400,
  unauthorized: 401,
  paymentRequired: 402,
  forbidden: 403,
  notFound: 404,
  methodNotAllowed: 405,
  notAcceptable: 406,
  requestTimeout: 408,
  conflict: 409,
  gone: 410,
  preconditionFailed: 412,
  contentTooLarge: 413,
  unsupportedMediaType: 415,
  unprocessableContent: 422,
  preconditionRequired: 428,
  tooManyRequests: 429,
  internalServerError: 500,
  notImplemented: 501,
  badGateway: 502,
  serviceUnavailable: 503,
  gatewayTimeout: 504,
} as const

export type BodilessStatus = 204 | 205 | 304

export type IsError<Status extends number> = `${Status}` extends `${4 | 5}${string}` ? true : false

export function isBodiless(status: number): boolean {
  return status === 204 || status === 205 || status === 304
}

export function assertStatus(status: number, lowest = 200): void {
  if (!Number.isInteger(status) || status < lowest || status > 599) {
    throw new RangeError(`A status must be an integer from ${lowest} to 599, not ${status}.`)
  }
}
