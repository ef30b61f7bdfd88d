import { IncomingMessage, ServerResponse, type ServerOptions } from 'node:http'

export interface ExpressPrototypes {
  readonly request: object
  readonly response: object
}

/**
 * Has Node make each request and response with the app's prototypes. Express would swap them in
 * later, which makes every use of the two objects slow.
 */
export function classesFor(app: ExpressPrototypes): ServerOptions {
  // Functions, since a class cannot take an existing object as its prototype.
  function Request(this: IncomingMessage, ...args: unknown[]): void {
    Reflect.apply(IncomingMessage, this, args)
  }
  function Response(this: ServerResponse, ...args: unknown[]): void {
    Reflect.apply(ServerResponse, this, args)
  }
  Request.prototype = app.request
  Response.prototype = app.response
  // V8 sizes an instance by its constructor's ancestors.
  return {
    IncomingMessage: Object.setPrototypeOf(Request, IncomingMessage),
    ServerResponse: Object.setPrototypeOf(Response, ServerResponse),
  }
}
