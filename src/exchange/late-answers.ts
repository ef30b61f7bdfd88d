import type { ServerResponse } from 'node:http'

const THROW_ONCE_SENT = ['setHeader', 'appendHeader', 'removeHeader', 'writeHead'] as const

/**
 * For a response that is sent while the user's code may still mean to answer. Node throws at a
 * second answer, and from a callback that would end the process.
 */
export function ignoreLateAnswers(response: ServerResponse, onFirst?: () => void): void {
  if (response.listeners('error').includes(ignore)) return
  response.on('error', ignore)
  for (const name of THROW_ONCE_SENT) {
    const method = response[name] as (...args: unknown[]) => never
    response[name] = (...args: unknown[]): never => {
      if (!response.headersSent) return method.apply(response, args)
      onFirst?.()
      onFirst = undefined
      return response as never
    }
  }
}

function ignore(): void {}
