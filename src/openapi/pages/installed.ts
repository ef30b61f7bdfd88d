import { createRequire } from 'node:module'
import { resolve } from 'node:path'

/**
 * The path of a file in a package that the user installed. A bundler may have moved this module and
 * emptied its `import.meta`, so the file is also looked for from the program and from its folder.
 */
export function installedFile(specifier: string, missing: string): string {
  const here = import.meta.url ?? (typeof __filename === 'string' ? __filename : undefined)
  let cause: unknown
  for (const start of [here, resolve(process.argv[1] ?? '.'), resolve('index.js')]) {
    try {
      if (start) return createRequire(start).resolve(specifier)
    } catch (error) {
      cause ??= error
    }
  }
  throw new Error(missing, { cause })
}
