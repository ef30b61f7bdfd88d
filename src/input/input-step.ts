import { readerOf } from '../schema/codec.js'
import type { Reader, Source } from '../schema/contract.js'
import type { Schema } from '../schema/types.js'
import type { InputDeclaration } from '../step/declarations.js'
import { defineStep } from '../step/definition.js'
import { exchangeOf, type Exchange } from '../exchange/exchange.js'

/** Checks a value against a schema, which is compiled on first use. */
export function lazyReader(schema: Schema, source: Source): Reader {
  let read: Reader | undefined
  return (value, context, textLength) =>
    (read ??= readerOf(schema, source))(value, context, textLength)
}

/** A step that fills `field` with what `read` gives: a value, a `Refusal`, or a promise of either. */
export function inputStep(
  field: string,
  input: InputDeclaration,
  read: (exchange: Exchange, context: object) => unknown,
): never {
  return defineStep({
    kind: 'input',
    field,
    inputs: [Object.freeze(input)],
    call: (context) => read(exchangeOf(context), context),
  })
}
