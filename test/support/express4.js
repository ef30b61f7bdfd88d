// Loaded with `--import`, this makes every `import 'express'` resolve to Express 4.
import { register } from 'node:module'
import { isMainThread } from 'node:worker_threads'

if (isMainThread) register(import.meta.url)

export function resolve(specifier, context, next) {
  return next(specifier === 'express' ? 'express4' : specifier, context)
}
