const given = new Set<string>()

/**
 * Tells of a mistake that is not worth stopping a program for. The same text is printed once.
 * `node --no-warnings` silences it, and `process.on('warning')` hears it.
 */
export function warnOnce(message: string): void {
  if (given.has(message)) return
  given.add(message)
  process.emitWarning(message, 'YuperaWarning')
}
