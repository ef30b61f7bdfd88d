// `res.render` and `res.sendFile` answer only after they have read a file. Until then nothing on
// the response shows it, and a guard that has used one would seem to let the request through.
import type { Response } from 'express'

type Method = (this: Response, ...args: unknown[]) => unknown

// `res.download` calls `sendFile`. `sendfile` is Express 4's older name.
const NAMES = ['render', 'sendFile', 'sendfile']

const watchers = new WeakSet<Method>()
/** How many such calls each response is waiting for. */
const pending = new WeakMap<Response, number>()

export function isAnswerDeferred(response: Response): boolean {
  return (pending.get(response) ?? 0) > 0
}

/** Wraps those methods, once for each app, on the object that Express offers for overriding them. */
export function watchDeferredAnswers(response: Response): void {
  const methods = response as unknown as Record<string, Method | undefined>
  if (!methods.render || watchers.has(methods.render)) return
  for (const name of NAMES) {
    const method = methods[name]
    if (!method || watchers.has(method)) continue
    // Middleware may have put a method of its own on this one response.
    const holder = Object.hasOwn(response, name) ? methods : Object.getPrototypeOf(response)
    holder[name] = watcherOf(method)
    watchers.add(holder[name])
  }
}

function watcherOf(method: Method): Method {
  return function (...args) {
    const count = (change: number): unknown => pending.set(this, (pending.get(this) ?? 0) + change)
    // A callback decides for itself whether to answer: it may only want a template's text.
    const withEnd = (argument: unknown): unknown =>
      typeof argument === 'function'
        ? (...results: unknown[]) => (count(-1), argument(...results))
        : argument
    count(1)
    try {
      return method.apply(this, args.map(withEnd))
    } catch (error) {
      count(-1)
      throw error
    }
  }
}
