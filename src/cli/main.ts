#!/usr/bin/env node
import { run } from './run.js'

// Node would end with 0 or 13, and say nothing, if the module waits for what never comes.
process.once('beforeExit', () => {
  console.error('yupera: The module waits for a promise that never settles.')
  process.exit(2)
})

void run(process.argv.slice(2)).then((code) => {
  // The module may hold a pool or a server open.
  process.stderr.write('', () => process.exit(code))
})
