import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

const names = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'))

export const pages = ['README.md', ...names.map((name) => `docs/${name}`)].map((name) => ({
  name,
  text: readFileSync(join(root, name), 'utf8'),
}))

/** A page's TypeScript blocks, each with its line and the heading above it. */
export function samplesOf({ text }) {
  return [...text.matchAll(/^ *```(?:ts|typescript)\n([^]*?)^ *```$/gm)].map((found) => {
    const before = text.slice(0, found.index)
    const heading = [...before.matchAll(/^#+ (.*)$/gm)].at(-1)[1]
    return { code: found[1], line: before.split('\n').length, heading }
  })
}
