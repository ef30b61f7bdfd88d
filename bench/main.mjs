// Runs every benchmark, or those that are named: npm run bench -- http routes
import { spawnSync } from 'node:child_process'
import { availableParallelism, cpus } from 'node:os'
import { fileURLToPath } from 'node:url'

const ALL = [
  'http',
  'alone',
  'cold',
  'routes',
  'heap',
  'validation',
  'yup',
  'hostile',
  'upload',
  'download',
  'types',
  'restart',
]

const named = process.argv.slice(2)
const unknown = named.find((name) => !ALL.includes(name))
if (unknown) throw new Error(`There is no benchmark "${unknown}", only: ${ALL.join(', ')}.`)

console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0]?.model}`)
const missed = (named.length > 0 ? named : ALL).filter((name) => {
  console.log(`\n# ${name}`)
  // A process each, so that none warms up or fills the heap of another.
  const file = fileURLToPath(new URL(`${name}.mjs`, import.meta.url))
  return spawnSync(process.execPath, [file], { stdio: 'inherit' }).status !== 0
})
console.log(missed.length > 0 ? `\nMissed: ${missed.join(', ')}` : '\nEvery target holds.')
process.exitCode = missed.length > 0 ? 1 : 0
