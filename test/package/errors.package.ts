import { MISTAKES_SOURCE, testMistakes } from '../route/compile-errors.js'
import { COMPILERS, withExpress, type Compiler } from '../support/packed.js'

for (const compiler of Object.keys(COMPILERS) as Compiler[]) {
  describe(`the message of ${compiler}`, () => {
    testMistakes(async () => {
      const project = await withExpress()
      project.write('mistakes.ts', MISTAKES_SOURCE)
      const options = { noEmit: true, skipLibCheck: true }
      const output = await project.compile(['mistakes.ts'], options, compiler).then(
        () => '',
        (error) => error.message,
      )
      // An error's further lines are indented.
      const errors = output.matchAll(/^mistakes\.ts\((\d+),\d+\): error TS\d+: (.*(?:\n +.*)*)/gm)
      return [...errors].map(([, line, text]) => ({ line: Number(line), text }))
    })
  })
}
