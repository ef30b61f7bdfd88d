const PLAIN = /^[\w.-]*$/
// What RFC 3986 does not allow in a fragment.
const UNSAFE = /[^\w\-.~!$&'()*+,;=:@?]+/g
const LONE_SURROGATE = /\p{Surrogate}/gu

// A client chooses the keys of a record, and each of a hundred issues would repeat them.
const MAX_LENGTH = 1024

/**
 * The RFC 6901 JSON Pointer to a path, in URI fragment form: `#/items/0/qty`. One that would be
 * too long ends early, and so points to a value that holds the one that was meant.
 */
export function pointerTo(path: readonly PropertyKey[]): string {
  let pointer = '#'
  for (const key of path) {
    const longer = `${pointer}/${escapeKey(String(key).slice(0, MAX_LENGTH))}`
    if (longer.length > MAX_LENGTH) break
    pointer = longer
  }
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
