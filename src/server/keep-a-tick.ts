import { executionAsyncResource } from 'node:async_hooks'

const kept: { tick?: object } = {}

/**
 * Node makes an object for each `process.nextTick`, several times a request. When a server is idle,
 * V8 collects the last of them with their hidden class, and from then on it builds each one in a
 * slow way, for good. One that stays alive prevents that.
 */
export function keepATick(): void {
  process.nextTick(() => (kept.tick ??= executionAsyncResource()))
}
