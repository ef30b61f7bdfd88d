import type { JsonSchema } from './types.js'

type Meta = Readonly<Record<string, unknown>> | undefined

const FLAGS = ['deprecated', 'readOnly', 'writeOnly']

/** The annotations that `meta()` holds. Its other keys are the user's own. */
export function notesOf(meta: Meta): JsonSchema {
  const { title, description, format, example, examples } = meta ?? {}
  const flagsAndExtensions = Object.entries(meta ?? {})
    .filter(([key, value]) => (FLAGS.includes(key) ? value === true : key.startsWith('x-')))
    .map(([key, value]) => [key, asJson(value)])
  const samples = [example, ...(Array.isArray(examples) ? examples : [])]
    .map(asJson)
    .filter((sample) => sample !== undefined)
  return {
    ...(typeof title === 'string' && { title }),
    ...(typeof description === 'string' && { description }),
    ...(samples.length > 0 && { examples: samples }),
    ...(typeof format === 'string' && { format }),
    ...Object.fromEntries(flagsAndExtensions),
  }
}

/** The value as JSON carries it, so a date is text. `undefined` if JSON cannot. */
export function asJson(value: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(value))
  } catch {
    return undefined
  }
}
