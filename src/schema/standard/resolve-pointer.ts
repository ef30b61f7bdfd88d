/**
 * What a JSON Pointer in URI fragment form, such as `#/$defs/User`, points to in `root`, and the
 * keys that lead there. A reference to another document or to an anchor finds nothing.
 */
export function resolvePointer(
  root: object,
  pointer: string,
): { readonly target: unknown; readonly keys: readonly string[] } | undefined {
  const [start, ...steps] = pointer.split('/')
  if (start !== '#') return undefined
  const keys: string[] = []
  let target: unknown = root
  for (const step of steps) {
    const owner = Object(target) as Record<string, unknown>
    // Not every library percent-encodes its names.
    const key = [decoded(step), step].map(unescaped).find((one) => Object.hasOwn(owner, one))
    if (key === undefined) return undefined
    keys.push(key)
    target = owner[key]
  }
  return { target, keys }
}

const unescaped = (step: string): string => step.replaceAll('~1', '/').replaceAll('~0', '~')

function decoded(step: string): string {
  try {
    return decodeURIComponent(step)
  } catch {
    return step
  }
}
