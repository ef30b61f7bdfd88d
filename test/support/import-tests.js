// Mocha tries require() on a test file first. That skips every import hook, so 'yupera' would be
// the last build in place of src/, and Express 4 would be Express 5. Mocha awaits what it is given.
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'

createRequire(import.meta.url).extensions['.ts'] = (module, file) => {
  module.exports = import(pathToFileURL(file).href)
}
