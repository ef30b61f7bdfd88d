import type { Request, Response } from 'express'
import { serverStateOf } from '../exchange/server-state.js'

// From Node 24 on, V8 shares those classes itself, and hash tables would only be slower.
const IS_NEEDED = parseInt(process.versions.v8) < 13

/**
 * Express swaps the prototypes of `req` and `res`. V8 then gives each a hidden class of its own, and
 * nothing that it has learnt from one request is of use for the next. Deleting a field turns them
 * into hash tables, which do share a class.
 */
export function shareHiddenClasses(req: Request, res: Response): void {
  // `serve()` has Node make them with the right prototypes, which is faster still.
  if (!IS_NEEDED || serverStateOf(req)) return
  putBack(req, 'url')
  putBack(res, 'req')
}

function putBack(owner: object, name: string): void {
  const field = Object.getOwnPropertyDescriptor(owner, name)
  if (field && Reflect.deleteProperty(owner, name)) Object.defineProperty(owner, name, field)
}
