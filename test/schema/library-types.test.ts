// Not in tsd, which checks every declaration file of these libraries and takes minutes over them.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect } from 'chai'
import { compile } from '../support/compile.js'

describe('the types of Zod, Valibot, ArkType, Joi and TypeBox', () => {
  it('reach handlers, replies and callers', function () {
    this.timeout(300_000)
    const path = fileURLToPath(new URL('fixtures/library-types.ts', import.meta.url))
    expect(compile({ [path]: readFileSync(path, 'utf8') })[path]).to.deep.equal([])
  })
})
