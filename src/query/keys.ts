/**
 * A key has one item for each segment of the path, so that a shorter path matches all under it,
 * and then the input, if there is any.
 */
export function keyOf(root: string, path: string, input: object = {}): unknown[] {
  const plain: unknown = JSON.parse(JSON.stringify(input, asSent) ?? 'null')
  return [root, ...path.split('/').filter(Boolean), ...(plain ? [plain] : [])]
}

// TanStack Query cannot hash a bigint, and takes any two dates for a match. JSON has made each date
// text by now. An object that holds nothing is not sent, and so makes no other key.
function asSent(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return `${value}`
  return isEmpty(value) ? undefined : value
}

function isEmpty(value: unknown): boolean {
  if (value === undefined) return true
  const isFields = Object.prototype.toString.call(value) === '[object Object]'
  return isFields && !('toJSON' in Object(value)) && Object.values(value!).every(isEmpty)
}
