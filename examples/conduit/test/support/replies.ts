import assert from 'node:assert/strict'

interface Answer {
  status: number
  body: unknown
}

export function assertReply({ status, body }: Answer, expected: number, sent?: unknown): void {
  assert.deepEqual({ status, body }, { status: expected, body: sent })
}

export function assertError(res: Answer, status: number, key: string, message: string): void {
  assertReply(res, status, { errors: { [key]: [message] } })
}

export const BLANK = "can't be blank"
export const INVALID = 'is invalid'
