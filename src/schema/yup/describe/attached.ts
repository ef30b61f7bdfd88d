/** A constructor that returns another object, to which a subclass then adds its private fields. */
class Onto {
  constructor(target: object) {
    return target
  }
}

/**
 * Like a `WeakMap`, but each value lives in a private field of its key. `lazy` and `when` may make a
 * key for every item of an array, and a `WeakMap` would keep each until a full garbage collection.
 */
export function attached<Key extends object, Value>(
  make: (key: Key) => Value,
): (key: Key) => Value {
  class Holder extends Onto {
    #value: Value

    constructor(key: Key, value: Value) {
      super(key)
      this.#value = value
    }

    static valueFor(key: Key): Value {
      return (#value in key ? key : new Holder(key, make(key))).#value
    }
  }
  return Holder.valueFor
}
