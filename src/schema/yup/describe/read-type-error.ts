// Reads the message for a wrong type. Yup's own quotes the value, and so do its translations.
import { ValidationError } from 'yup'
import type { Wording } from './description.js'
import type { Internals } from './internals.js'
import type { Stock } from './stock.js'

const YUPS_OWN = /but the final value was|tuple value has too few items/
const yupsOwn = new WeakMap<object, boolean>()
const HIDDEN = { value: '...', originalValue: '...' }

/** Only a message that was given to `typeError()` is shown the value. */
export function typeErrorOf(schema: Internals, stock: Stock): Wording {
  const code = 'typeError'
  const message = messageOf(schema)
  if (typeof message === 'function') {
    if (!yupsOwn.has(message)) yupsOwn.set(message, YUPS_OWN.test(String(message)))
    if (yupsOwn.get(message)) return { code, message: undefined }
  }
  if (!isOfLocale(message, stock)) return { code, message }
  const withoutValue = (params: { originalPath?: string }): unknown =>
    ValidationError.formatError(message, { ...params, path: params.originalPath, ...HIDDEN })
  return { code, message: withoutValue }
}

function messageOf({ internalTests }: Internals): unknown {
  return internalTests.typeError?.OPTIONS.message
}

const locales = new Set<unknown>()

/** A new schema has the message of the present locale. Earlier locales are remembered. */
function isOfLocale(message: unknown, { bare }: Stock): boolean {
  if (locales.has(message)) return true
  const Class = bare.constructor as new (options?: object) => Internals
  return locales.add(messageOf(new Class(bare.type ? undefined : {}))).has(message)
}
