/** Whether a value has more levels of objects and arrays than `levels`. */
export function isDeeperThan(value: unknown, levels: number): boolean {
  return isNested(value) && isDeeper(value, levels)
}

function isNested(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null
}

function isDeeper(value: Record<string, unknown>, levels: number): boolean {
  if (levels < 1) return true
  if (Array.isArray(value)) {
    for (const item of value) if (isNested(item) && isDeeper(item, levels - 1)) return true
    return false
  }
  for (const key in value) {
    const field = value[key]
    if (isNested(field) && isDeeper(field, levels - 1)) return true
  }
  return false
}
