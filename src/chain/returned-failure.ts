import { types } from 'node:util'

/**
 * Throws for a result that means "no" though it was returned: an error, or a Fetch `Response`.
 * Taken for fields or a body, either would let the request through.
 */
export function throwIfFailure(result: unknown, from: 'step' | 'provider' | 'handler'): void {
  if (typeof result !== 'object' || result === null) return
  if (Object.getPrototypeOf(result) === Object.prototype) return
  // `instanceof` misses an error of another realm, such as Node's own under Jest.
  if (result instanceof Error || types.isNativeError(result)) throw result

  // By its tag, as undici and node-fetch have classes of their own.
  const { [Symbol.toStringTag]: tag, ok } = result as {
    [Symbol.toStringTag]?: string
    ok?: boolean
  }
  // A provider may well fetch something, and only a failure can be meant as a refusal.
  if (tag !== 'Response' || (from === 'provider' && ok)) return
  throw new TypeError(
    `A ${from} returned a Fetch Response. Answer with reply.status(status, body), ` +
      'or pass its body on with reply.stream(response.body).',
  )
}
