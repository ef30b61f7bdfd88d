// `toStandardJsonSchema` hides the schema that it is given. Its converter shows us each part of that,
// but never a pipe. So what we find may be only the first step of all that `validate` runs.
import { askJsonSchema, type Result, type Standard } from '../library.js'
import type { ValibotNode, ValibotStep } from './valibot-shape.js'

type Run = ValibotStep['~run']

/** The outermost schema that is no pipe. The converter shows it after all those within it. */
export function unwrap(schema: Standard): ValibotNode | undefined {
  return shownOf(schema, 'input')?.at(-1) as ValibotNode | undefined
}

/** The schemas and actions of a hidden schema, with those that follow a transformation. */
export const hiddenStepsOf = (schema: Standard): ValibotStep[] | undefined =>
  shownOf(schema, 'ignore')

function shownOf(schema: Standard, typeMode: 'input' | 'ignore'): ValibotStep[] | undefined {
  const shown: ValibotStep[] = []
  const converted = askJsonSchema(schema, 'input', {
    typeMode,
    errorMode: 'ignore',
    // Of a schema that is among the global definitions, it would show only a reference.
    definitions: {},
    overrideSchema: (one: { valibotSchema: ValibotStep }) => void shown.push(one.valibotSchema),
    overrideAction: (one: { valibotAction: ValibotStep }) =>
      void (typeMode === 'ignore' && shown.push(one.valibotAction)),
  })
  return converted && shown
}

/** Has `schema` validate a value, with `run` in place of the first call to `node`. */
export function validateWith(
  schema: Standard,
  node: ValibotStep,
  run: Run,
  value: unknown,
): Result | Promise<Result> {
  const own = node['~run']
  const restore = (): boolean => Reflect.set(node, '~run', own)
  const once: Run = (dataset, config) => (restore(), run(dataset, config))
  Reflect.set(node, '~run', once)
  try {
    return schema['~standard'].validate(value)
  } finally {
    restore()
  }
}

/** How `schema` calls `node`. */
interface Call {
  /** What `setGlobalConfig` or a wrapper has set, such as the language. */
  readonly config: object
  /** Whether the result of `node` is that of `schema`, with no step after it. */
  readonly isWhole: boolean
}

/** Finds out by a trial, which ends before any step of a pipe has run. */
export function callOf(schema: Standard, node: ValibotStep): Call {
  let config = {}
  // A frozen schema cannot be tried.
  if (!Reflect.set(node, '~run', node['~run'])) return { config, isWhole: false }
  const trap = {
    get issues(): never {
      throw new Error('A later step has asked for the result.')
    },
  }
  try {
    const result = validateWith(schema, node, (_, given) => ((config = given), trap), {})
    if (result instanceof Promise) result.catch(() => undefined)
    return { config, isWhole: result === trap }
  } catch {
    return { config, isWhole: false }
  }
}
