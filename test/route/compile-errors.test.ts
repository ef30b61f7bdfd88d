import { fileURLToPath } from 'node:url'
import { expect } from 'chai'
import { compile } from '../support/compile.js'

const header = `
  import { array, number, object } from 'yup'
  import { Params, reply, route, step } from 'yupera'
  const User = object({ id: number().required() })
  const exact = route.get('/').returns(object({ users: array(User) }), { exact: true })
  declare const row: { id: number; passwordHash: string }
`

const mistakes = {
  'This function returns a step, which would never run':
    "route.get('/').use(async () => step.run(() => {}))",
  "This step needs 'user' in the context, and no earlier step adds it with that type":
    "route.get('/').use(step.needs<{ user: string }>().run(() => {}))",
  "The path has no parameter named 'userId'":
    "route.get('/users/:id').use(Params({ userId: number() }))",
  'The reply has a field that its schema does not declare: users.passwordHash':
    'exact.handler(async () => ({ users: [row] }))',
  'The 403 reply does not match any .returns()':
    "route.get('/').returns({ status: number() }).handler(() => reply.forbidden())",
}

describe("the compiler's message", () => {
  let errors
  before(function () {
    this.timeout(120_000)
    const folder = fileURLToPath(new URL('.', import.meta.url))
    const files = Object.values(mistakes).map((code, at) => [`${folder}${at}.ts`, header + code])
    errors = Object.values(compile(Object.fromEntries(files)))
  })

  Object.keys(mistakes).forEach((sentence, index) => {
    it(`says: ${sentence}`, () => {
      expect(errors[index]).to.have.length(1)
      expect(errors[index][0]).to.include(sentence)
    })
  })
})
