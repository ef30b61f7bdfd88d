import { standardIsCostly } from '../schema/standard/codec.js'
import type { Schema } from '../schema/types.js'
import { isYupSchema } from '../schema/yup/describe/describe.js'

export function isCostly(schema: Schema): boolean {
  return !isYupSchema(schema) && standardIsCostly(schema)
}
