const PLAIN = /^[\w.-]*$/
// What RFC 3986 does not allow in a fragment.
const UNSAFE = /[^\w\-.~!$&'()*+,;=:@?]+/g
const LONE_SURROGATE = /\p{Surrogate}/gu

/** The RFC 6901 JSON Pointer to a path, in URI fragment form: `#/items/0/qty`. */
export function pointerTo(path: readonly PropertyKey[]): string {
  let pointer = '#'
  for (const key of path) pointer += `/${escapeKey(String(key))}`
  return pointer
}

function escapeKey(key: string): string {
  if (PLAIN.test(key)) return key
  return key
    .replaceAll('~', '~0')
    .replaceAll('/', '~1')
    .replace(LONE_SURROGATE, '\uFFFD')
    .replace(UNSAFE, encodeURIComponent)
}
