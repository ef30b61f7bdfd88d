import { fileURLToPath } from 'node:url'
import { compile } from '../support/compile.js'
import { MISTAKES_SOURCE, testMistakes } from './compile-errors.js'

describe("the compiler's message", () => {
  testMistakes(() => {
    const path = fileURLToPath(new URL('mistakes.ts', import.meta.url))
    return compile({ [path]: MISTAKES_SOURCE })[path].map((error) => {
      const [, line, text] = /^line (\d+): (.*)/s.exec(error)
      return { line: Number(line), text }
    })
  })
})
