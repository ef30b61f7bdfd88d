import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const anchorsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

/** The relative links of these Markdown files in `folder` that lead to no file or heading. */
export function brokenLinks(folder, names) {
  return names.flatMap((name) => {
    const prose = readFileSync(join(folder, name), 'utf8').replace(/```[^]*?```|`.*?`/g, '')
    return [...prose.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, target, anchor]) => {
        const file = target ? join(folder, dirname(name), target) : join(folder, name)
        return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))
      })
      .map(([link]) => `${name}: ${link}`)
  })
}
