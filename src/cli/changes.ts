import { isDeepStrictEqual } from 'node:util'
import { printable } from '../check/printable.js'
import { isRecord } from '../schema/json-schema/types.js'

/** A line for each value that was added (`+`), removed (`-`) or changed (`~`). */
export function changesBetween(old: unknown, now: unknown, path: string[] = []): string[] {
  if (isDeepStrictEqual(old, now)) return []
  if (isRecord(old) && isRecord(now)) {
    const own = (object: Record<string, unknown>, key: string): unknown =>
      Object.hasOwn(object, key) ? object[key] : undefined
    return Object.keys({ ...old, ...now }).flatMap((key) =>
      changesBetween(own(old, key), own(now, key), [...path, key]),
    )
  }
  if (Array.isArray(old) && Array.isArray(now)) return inLists(old, now, path)
  const place = printable(path.join(' > ') || 'the document')
  if (old === undefined) return [`+ ${place}: ${shown(now)}`]
  return [
    now === undefined ? `- ${place}: ${shown(old)}` : `~ ${place}: ${shown(old)} -> ${shown(now)}`,
  ]
}

/** An item that is put in or taken out must not show as a change to all that follow it. */
function inLists(old: unknown[], now: unknown[], path: string[]): string[] {
  const without = (list: unknown[], other: unknown[]): unknown[] =>
    list.filter((item) => !other.some((one) => isDeepStrictEqual(one, item)))
  const moved = [
    ...without(old, now).flatMap((item) => changesBetween(item, undefined, path)),
    ...without(now, old).flatMap((item) => changesBetween(undefined, item, path)),
  ]
  if (old.length !== now.length && moved.length > 0) return moved
  return changesBetween({ ...old }, { ...now }, path)
}

function shown(value: unknown): string {
  const text = printable(JSON.stringify(value))
  return text.length > 80 ? `${text.slice(0, 77)}...` : text
}
