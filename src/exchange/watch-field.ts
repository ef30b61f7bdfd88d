/** Calls `onSet` at each assignment to a field, also one of the value that it already has. */
export function watchField<Owner extends object>(
  owner: Owner,
  name: keyof Owner,
  onSet: () => void,
): void {
  const { get, set } = descriptorOf(owner, name) ?? {}
  let value = owner[name]
  Object.defineProperty(owner, name, {
    configurable: true,
    enumerable: true,
    get: () => (get ? get.call(owner) : value),
    set(given: typeof value) {
      if (set) set.call(owner, given)
      else value = given
      onSet()
    },
  })
}

function descriptorOf(owner: object | null, name: PropertyKey): PropertyDescriptor | undefined {
  if (!owner) return undefined
  return (
    Object.getOwnPropertyDescriptor(owner, name) ?? descriptorOf(Object.getPrototypeOf(owner), name)
  )
}
