// Reads the message for a wrong type. Yup's own quotes the value, and so do its translations.
import { ValidationError } from 'yup'
import { blueprintOf } from '../../../yup/blueprint.js'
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
  if (blueprintOf(schema) || !isOfLocale(message, stock)) return { code, message }
  const withoutValue = (params: { originalPath?: string }): unknown =>
    ValidationError.formatError(message, { ...params, path: params.originalPath, ...HIDDEN })
  return { code, message: withoutValue }
}

function messageOf({ internalTests }: Internals): unknown {
  return internalTests.typeError?.OPTIONS.message
}

// One message for all types must say which is meant.
const NAMES_TYPE = { template: /\$\{\s*type\s*\}/, function: /\btype\b/ }

/**
 * Yup keeps no trace of where a message came from. A new schema has that of the present locale, and
 * one of a locale that has since been replaced is known by its wording.
 */
function isOfLocale(message: unknown, { bare }: Stock): boolean {
  if (NAMES_TYPE[typeof message === 'function' ? 'function' : 'template'].test(String(message)))
    return true
  const Class = bare.constructor as new (options?: object) => Internals
  return message === messageOf(new Class(bare.type ? undefined : {}))
}
