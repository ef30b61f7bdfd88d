import { takesHttpDate } from '../reply/headers.js'
import type { HeaderValue } from '../reply/types.js'
import { ReplyValue } from '../reply/reply-value.js'
import { fieldNamesOf, writerOf } from '../schema/codec.js'
import { OutputError } from '../schema/contract.js'
import type { Schema } from '../schema/types.js'

type Values = Record<string, HeaderValue>

/** Casts and checks the headers that `schema` names, in any letter case. Others pass as they are. */
export async function checkHeaders(
  reply: ReplyValue,
  schema: Schema,
  context: object,
): Promise<ReplyValue> {
  const { names, open } = fieldNamesOf(schema)
  const declared: Values = {}
  const others: Values = {}
  for (const [given, value] of Object.entries(reply.headers)) {
    const name = names.find((one) => one.toLowerCase() === given.toLowerCase())
    if (name !== undefined || open) declared[name ?? given] = value
    if (name === undefined) others[given] = value
  }

  let checked: Values
  try {
    checked = JSON.parse(String((await writerOf(schema)(declared, context)) ?? '{}')) as Values
  } catch (error) {
    throw error instanceof OutputError ? new OutputError(`In the headers: ${error.message}`) : error
  }
  for (const name of Object.keys(checked)) {
    if (declared[name] instanceof Date && takesHttpDate(name)) checked[name] = declared[name]
  }
  const options = { headers: { ...others, ...checked }, cookies: reply.cookies }
  return new ReplyValue(reply.status, reply.kind, reply.body, options)
}
