import type { RequestListener, ServerResponse } from 'node:http'
import { statusReply } from '../reply/status-builders.js'
import { writeLog, type Logger } from '../step/context/log.js'
import { requestPath } from './request-path.js'
import { sendProblem } from './send-problem.js'
import type { HealthSettings } from './server-settings.js'

const HEALTHY = JSON.stringify({ status: 'ok' })

/** Answers probes ahead of the app, so that no middleware can refuse, limit or log them. */
export function withHealth(
  listener: RequestListener,
  { liveness, readiness, ready }: HealthSettings,
  server: { readonly stopping: boolean },
  logger: Logger | false,
): RequestListener {
  async function whyNotReady(): Promise<string | undefined> {
    try {
      const passed = server.stopping || (await ready()) !== false
      if (server.stopping) return 'The server is shutting down.'
      if (passed) return undefined
    } catch (err) {
      writeLog(logger, 'error', 'The readiness check failed', { err })
    }
    return 'The server is not ready.'
  }

  return (request, response) => {
    const { url = '', method } = request
    const near = url.startsWith(liveness) || url.startsWith(readiness)
    const path = near && (method === 'GET' || method === 'HEAD') && requestPath(request)
    if (path === readiness) void whyNotReady().then((fault) => answer(response, fault))
    else if (path === liveness) answer(response, undefined)
    else listener(request, response)
  }
}

function answer(response: ServerResponse, fault: string | undefined): void {
  response.setHeader('cache-control', 'no-store')
  if (fault) return sendProblem(response, statusReply(503, fault))
  response.setHeader('content-type', 'application/json; charset=utf-8').end(HEALTHY)
}
