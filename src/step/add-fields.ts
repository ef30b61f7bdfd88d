import { types } from 'node:util'
import type { Context } from './context/context.js'
import { DEFINITION } from './definition.js'

type Fields = Record<string, unknown>

/** The fields that steps add to, where any other is replaced. */
export type MergedField = 'params' | 'query' | 'headers' | 'cookies'

export function setField(context: Context, name: string, value: unknown): void {
  const fields = context as unknown as Fields
  const merges = name === 'params' || name === 'query' || name === 'headers' || name === 'cookies'
  const earlier = merges ? (fields[name] as object | undefined) : undefined
  fields[name] = earlier === undefined ? value : { ...earlier, ...(value as object) }
}

export function addFields(context: Context, fields: unknown): void {
  if (fields === undefined || fields === null) return
  // Neither `false` from a guard, nor a guard that was never called, may let the request through.
  if (typeof fields !== 'object' || Array.isArray(fields)) {
    const found = Array.isArray(fields) ? 'an array' : `a ${typeof fields}`
    throw new TypeError(`A step returns fields, a reply or nothing, but this one gave ${found}.`)
  }
  if (DEFINITION in fields) {
    throw new TypeError(
      'A function returned a step, which would never run: .use() the step itself.',
    )
  }
  if (Symbol.toStringTag in fields && types.isGeneratorObject(fields)) {
    throw new TypeError('A step cannot be a generator function: its body would never run.')
  }
  for (const name of Object.keys(fields)) {
    if (name !== '__proto__') setField(context, name, (fields as Fields)[name])
  }
  for (const name of inheritedNames(fields)) {
    const value = (fields as Fields)[name]
    setField(context, name, typeof value === 'function' ? value.bind(fields) : value)
  }
}

/** The getters and methods of a class instance, which its type promises too. */
function inheritedNames(instance: object): string[] {
  const parent = Object.getPrototypeOf(instance) as object | null
  if (!parent || !Object.getPrototypeOf(parent)) return []
  const names = [...Object.getOwnPropertyNames(parent), ...inheritedNames(parent)]
  return names.filter((name) => name !== 'constructor' && !Object.hasOwn(instance, name))
}
