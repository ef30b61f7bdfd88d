import { expect } from 'chai'

/** What the code of every mistake may use. */
const PRELUDE = `
import express from 'express'
import { array, date, number, object, string } from 'yup'
import { Bearer, Body, Params, Query, reply, route, router, step } from 'yupera'
import { createClient } from 'yupera/client'
const User = object({
  id: number().required(),
  name: string().required(),
  joined: date().required(),
  address: object({ city: string().required(), zip: string() }).optional(),
  tags: array(string().required()),
})
declare const user: { id: number; name: string; joined: Date; tags: string[] }
declare const found: typeof user | undefined
declare const row: typeof user & { passwordHash: string; salt: string }
// A long context makes for the longest error.
const bare = route
  .post('/organisations/:organisation/users/:id')
  .use(Params({ id: number().required() }))
  .use(Query({ view: string().oneOf(['full', 'short'] as const), page: number().default(1) }))
  .use(Bearer())
  .use(Body(User))
const one = bare.returns(User)
`

/** Each mistake's code, and the words of the one error that it must give. */
const MISTAKES: Record<string, [code: string, words: string]> = {
  'a forgotten .returns(404)': [
    'one.handler(async ({ params, query, body }) => { return found ?? reply.notFound() })',
    'The 404 reply does not match any .returns(): add .returns(404)',
  ],
  'an undeclared reply that the schema would take for a body': [
    'bare.returns({ status: number() }).handler(() => reply.forbidden())',
    'The 403 reply does not match any .returns(): add .returns(403)',
  ],
  "a step's undeclared reply": [
    'step.returns(401).run(async () => reply.forbidden())',
    'The 403 reply does not match any .returns(): add .returns(403)',
  ],
  'a wrong success status': [
    'one.handler(async ({ body }) => reply.created(body))',
    'The 201 reply does not match any .returns(): reply with a declared status, or add .returns(201, schema)',
  ],
  'a status of any number': [
    'one.handler(({ params }) => reply.status(params.id))',
    "The reply's status may be any number: give it a status that a .returns() declares",
  ],
  'a wrong field': [
    'one.handler(async ({ params, body }) => ({ ...body, id: String(params.id) }))',
    "The reply's field 'id' has the wrong type: give the type that the schema declares",
  ],
  'a wrong field, deep in a reply': [
    'bare.returns(array(User).required()).handler(() => reply.ok([{ ...user, address: { city: 1 } }]))',
    "The reply's field 'address.city' has the wrong type",
  ],
  'a missing field': [
    'one.handler(({ params, body }) => ({ id: params.id, joined: body.joined }))',
    "The reply lacks the field 'name': add it, or make it optional in the schema",
  ],
  'many mistakes at once': [
    'one.handler(async ({ body }) => body.id ? { tags: 1 } : found ? { id: true } : { name: 1 })',
    'The reply',
  ],
  'the wrong kind of body': [
    'one.handler(() => [user])',
    'The 200 reply has the wrong kind of body: give what its .returns() declares',
  ],
  'a handler that may return undefined': [
    'one.handler(async ({ params, query }) => found)',
    'The handler may return undefined: return the body, or add .returns(404) and return reply.notFound()',
  ],
  'a handler that returns nothing': [
    'one.handler(({ body }) => { console.log(body) })',
    'The handler may return undefined',
  ],
  'a handler that may return null': ['one.handler(() => found ?? null)', 'may return null'],
  'a body where none is declared': [
    'bare.returns(204).handler(() => user)',
    'The 204 reply is declared with no schema: leave out the body, or give its .returns() a schema',
  ],
  'a bare body with no declared success': [
    'bare.returns(404).handler(() => user)',
    'No success is declared: return a reply, or declare the body with .returns(schema)',
  ],
  'a missing header': [
    'bare.returns(201, User, { headers: { location: string().required() } }).handler(() => reply.created(user))',
    'The 201 reply needs the headers that its .returns() declares: pass { headers } after the body',
  ],
  'a bare body where headers are declared': [
    'bare.returns(201, User, { headers: { location: string().required() } }).handler(() => user)',
    'The 201 reply needs the headers that its .returns() declares',
  ],
  'an extra field under exact': [
    'bare.returns(object({ users: array(User) }), { exact: true }).handler(async () => ({ users: [{ ...user, hash: 1 }] }))',
    'The reply has a field that its schema does not declare: users.hash',
  ],
  "a handler's Fetch Response": [
    "bare.handler(() => fetch('/'))",
    'A Fetch Response is not a reply: return reply.status(status, body) or reply.stream(body)',
  ],
  'a Fetch Response that the schema would take for a body': [
    'bare.returns({ status: number() }).handler(() => new Response())',
    'A Fetch Response is not a reply',
  ],
  "a step's Fetch Response": [
    'step.run(async () => (found ? { found } : new Response()))',
    'A Fetch Response is not a reply',
  ],
  "a function's Fetch Response": [
    'one.use(() => new Response())',
    'A Fetch Response is not a reply',
  ],
  "a wrapping step's Fetch Response": [
    'step.wrap(async (_, next) => (found ? next() : new Response()))',
    'A Fetch Response is not a reply',
  ],
  'a route with no .handler()': [
    'router(one.handler(() => user), one)',
    'A route is not finished until it ends in .handler()',
  ],
  'a route with no .handler(), added later': ['router().add(bare)', 'A route is not finished'],
  '.use(Body) not called': [
    'one.use(Body)',
    'This function returns a step, which would never run: call it, as in .use(Body(schema)), or pass the step itself',
  ],
  '.use(Bearer) not called': ['route.use(Bearer)', 'This function returns a step'],
  'a function that returns a step': [
    'step.use(async () => step.run(() => {}))',
    'This function returns a step',
  ],
  'Express middleware in .use': [
    'one.use(express.json())',
    'A step takes one argument, its context. Wrap Express middleware: .use(fromExpress(middleware))',
  ],
  "Express middleware in a router's .use": [
    'router().use((req: express.Request, res: express.Response, next: express.NextFunction) => next())',
    'Wrap Express middleware',
  ],
  'a function whose needs are not met': [
    'one.use((context: { user: string }) => {})',
    "This step needs 'user' in the context",
  ],
  'a step whose needs are not met': [
    'one.use(step.needs<{ user: string }>().run(() => {}))',
    "This step needs 'user' in the context, and no earlier step adds it with that type",
  ],
  'a parameter that the path lacks': [
    "route.get('/users/:id').use(Params({ userId: number() }))",
    "The path has no parameter named 'userId'",
  ],
  'a client method that has no routes': [
    "const api = router(one.handler(() => user)); createClient<typeof api>().delete('/users')",
    'This API has no DELETE route. Call another method, or add the route to the router',
  ],
}

/** A program with one mistake on each line after the prelude. */
export const MISTAKES_SOURCE =
  PRELUDE +
  Object.values(MISTAKES)
    .map(([code]) => `{ ${code} }`)
    .join('\n')

interface CompileError {
  line: number
  text: string
}

/** Defines a test for each mistake. `compile` gives the errors of `MISTAKES_SOURCE`. */
export function testMistakes(compile: () => CompileError[] | Promise<CompileError[]>): void {
  const firstLine = PRELUDE.split('\n').length
  let errors: CompileError[]
  before(async function () {
    this.timeout(600_000)
    errors = await compile()
    expect(errors.filter(({ line }) => line < firstLine)).to.eql([])
  })

  Object.entries(MISTAKES).forEach(([mistake, [, words]], index) => {
    it(`is short and in words for ${mistake}`, () => {
      const own = errors.filter(({ line }) => line === firstLine + index).map(({ text }) => text)
      expect(own).to.have.length(1)
      expect(own[0]).to.include(words)
      expect(own[0].length, own[0]).to.be.at.most(500)
    })
  })
}
