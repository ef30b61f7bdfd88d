#!/usr/bin/env node
import { inspect } from 'node:util'
import { UsageError } from './command.js'
import { dispatch } from './dispatch.js'

const { stdout, stderr } = process

// What the user's module prints must not end up in a document or in JSON.
const print = stdout.write.bind(stdout)
stdout.write = stderr.write.bind(stderr)

// A reader such as `head` may leave early.
stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

/** Ends the process, in which the module may hold a pool or a server open, once all is written. */
function exit(code: number, message = ''): void {
  stderr.write(message && `yupera: ${message}\n`, () => process.exit(code))
}

// Node would say nothing, and end with 0.
process.once('beforeExit', () => exit(2, 'The module waits for a promise that never settles.'))

dispatch(process.argv.slice(2)).then(
  ({ output, failed }) => print(output, () => exit(failed ? 1 : 0)),
  (error: unknown) => exit(2, error instanceof UsageError ? error.message : inspect(error)),
)
