import type { ServerResponse } from 'node:http'

const THROW_ONCE_SENT = ['setHeader', 'appendHeader', 'removeHeader', 'writeHead'] as const

/**
 * For a response that is sent while the user's code may still mean to answer. Node throws at a
 * second answer, and from a callback that would end the process.
 */
export function ignoreLateAnswers(response: ServerResponse): void {
  for (const name of THROW_ONCE_SENT) {
    const method = response[name] as (...args: unknown[]) => unknown
    response[name] = (...args: unknown[]) =>
      (response.headersSent ? response : method.apply(response, args)) as never
  }
  response.on('error', () => undefined)
}
