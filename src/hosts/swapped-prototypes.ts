import type { Request, Response } from 'express'
import { serverStateOf } from '../exchange/server-state.js'

// V8 13, which came with Node 24, does not have the problem, and is slower with the cure.
const IS_NEEDED = parseInt(process.versions.v8) < 13

/**
 * Express swaps the prototypes of `req` and `res`. V8 then gives each a hidden class of its own, and
 * nothing that it has learnt from one request is of use for the next. Deleting a field turns them
 * into hash tables, which do share a class.
 */
export function shareHiddenClasses(req: Request, res: Response): void {
  // `serve()` has Node make them with the right prototypes, which is faster still.
  if (!IS_NEEDED || serverStateOf(req)) return
  // Any field would do but the last one added. Each of these is Node's own, and comes early.
  putBack(req, 'url')
  putBack(res, 'req')
}

function putBack(owner: object, name: string): void {
  const field = Object.getOwnPropertyDescriptor(owner, name)
  if (field && Reflect.deleteProperty(owner, name)) Object.defineProperty(owner, name, field)
}
