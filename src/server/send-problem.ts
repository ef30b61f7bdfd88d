import type { ServerResponse } from 'node:http'
import { headersFor } from '../hosts/node-response.js'
import type { ReplyValue } from '../reply/reply-value.js'
import { plainProblem } from '../output/encode.js'

/** Answers with a problem where there is no route to do it. */
export function sendProblem(response: ServerResponse, problem: ReplyValue): void {
  const reply = plainProblem(problem)
  response.writeHead(reply.status, headersFor(response, reply)).end(reply.payload)
}
