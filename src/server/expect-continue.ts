import type { IncomingMessage, Server, ServerResponse } from 'node:http'

/**
 * Holds `100 Continue` back until something reads the body, so that a refusal costs no upload.
 * Node closes the connection after a reply that came without it.
 */
export function continueOnRead(server: Server, uninvited: WeakSet<IncomingMessage>): void {
  server.on('checkContinue', (request: IncomingMessage, response: ServerResponse) => {
    uninvited.add(request)
    const invite = (): void => {
      if (uninvited.delete(request) && !response.headersSent) response.writeContinue()
    }

    const { _read: read } = request
    request._read = (size) => {
      invite()
      read.call(request, size)
    }
    // A streamed reply may begin before it reads the body, and then it is too late to ask.
    const { writeHead } = response
    response.writeHead = (status: number, ...rest: unknown[]) => {
      if (status < 300) invite()
      return Reflect.apply(writeHead, response, [status, ...rest]) as ServerResponse
    }
    server.emit('request', request, response)
  })
}
