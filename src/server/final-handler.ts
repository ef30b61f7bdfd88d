import type { IncomingMessage, ServerResponse } from 'node:http'
import { dropBodyHeaders } from '../reply/headers.js'
import { statusReply } from '../reply/status-builders.js'
import { replyFor } from '../reply/from-thrown.js'
import { requestIdOf, writeLog, type Logger } from '../step/context/log.js'
import { requestPath } from './request-path.js'
import { sendProblem } from './send-problem.js'

/** Answers an error that a router passed on. Express's own handler would send its stack. */
export function answerError(
  error: unknown,
  request: IncomingMessage,
  response: ServerResponse,
  logger: Logger | false,
): void {
  const report = (err: unknown): void => {
    const message = `Request failed: ${request.method} ${requestPath(request)}`
    writeLog(logger, 'error', message, { err, requestId: requestIdOf(request) })
  }
  const clientLeft = response.destroyed && (error as Error).name === 'AbortError'
  if (clientLeft) return

  try {
    const problem = replyFor(error) ?? statusReply(500)
    if (problem.status >= 500) report(error)
    if (response.headersSent) return void (response.writableEnded || response.destroy())
    dropBodyHeaders(response)
    sendProblem(response, problem)
  } catch (failure) {
    report(failure)
    if (response.headersSent) response.destroy()
    else sendProblem(response, statusReply(500))
  }
}
