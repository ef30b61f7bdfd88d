import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

export const readPage = (name) => ({ name, text: readFileSync(join(root, name), 'utf8') })

const names = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'))

export const pages = ['README.md', ...names.map((name) => `docs/${name}`)].map(readPage)

/** A page's blocks of code, each with its language, its line and the heading above it. */
export function blocksOf({ text }) {
  let heading
  return [...text.matchAll(/^#+ (.*)$|^ *```(\w*)\n([^]*?)^ *```$/gm)].flatMap((found) => {
    const [, title, language, code] = found
    heading = title ?? heading
    if (title) return []
    return { language, code, heading, line: text.slice(0, found.index).split('\n').length }
  })
}

export const samplesOf = (page) =>
  blocksOf(page).filter(({ language }) => language === 'ts' || language === 'typescript')
