/** Whether Yup's `from('a.b')` threw because `a` is a scalar, which simply has no `b` to move. */
export function isFromScalar(error: unknown): boolean {
  return error instanceof TypeError && error.message.startsWith("Cannot use 'in' operator")
}
