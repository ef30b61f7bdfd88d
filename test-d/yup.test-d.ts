import { expectAssignable, expectError, expectNotAssignable, expectType } from 'tsd'
import { array, lazy, number, object, string, type InferType, type ISchema } from 'yup'
import { createClient } from '../dist/client/index.js'
import { Body, route, router } from '../dist/index.js'
import { day, decimal, literal, patch, record, union, variant } from '../dist/yup/index.js'
import type { DecimalText } from '../dist/yup/index.js'

declare function valueOf<Given extends ISchema<unknown>>(schema: Given): InferType<Given>

expectType<'cat'>(valueOf(literal('cat')))
expectType<2>(valueOf(literal(2)))
expectType<true | undefined>(valueOf(literal(true).optional()))
expectError(literal(null))

expectType<string | undefined>(valueOf(day()))
expectType<string | null>(valueOf(day().required().min('2020-01-01').nullable()))
expectType<string>(valueOf(day().default('2020-01-01').max(new Date())))
expectType<DecimalText>(valueOf(decimal({ scale: 2 }).required().min(0)))
expectAssignable<string>(valueOf(decimal().required()))
expectAssignable<DecimalText>(String(1))

expectType<string | number | undefined>(valueOf(union([number(), string()])))
expectType<number | 'all'>(valueOf(union([number().required(), literal('all')])))
expectType<string | number>(valueOf(union([number(), string().nullable()]).required()))

expectType<Record<string, number> | undefined>(valueOf(record(number())))
expectType<Record<string, string | null>>(valueOf(record(string().nullable()).required().max(5)))
const Language = string().oneOf(['en', 'fr'] as const)
expectType<{ en?: number; fr?: number }>(valueOf(record(number(), Language).required()))
expectError(record(number(), number()))

// A variant narrows by its tag.
const Cat = object({ kind: literal('cat'), lives: number().required() })
const Dog = object({ kind: literal('dog'), born: day().required() })
const Pet = variant('kind', [Cat, Dog])
type Pet = { kind: 'cat'; lives: number } | { kind: 'dog'; born: string }
expectType<Pet>(valueOf(Pet))
expectType<Pet | null | undefined>(valueOf(Pet.notRequired()))
expectError(variant('lives', [Cat, Dog]))

const adopt = route
  .post('/pets')
  .use(Body(Pet))
  .returns(Pet)
  .handler(({ body }) => {
    expectError(body.lives)
    if (body.kind === 'cat') expectType<number>(body.lives)
    else expectType<string>(body.born)
    return body
  })

export const api = router(adopt)
const client = createClient<typeof api>({ baseUrl: '/' })
const res = await client.post('/pets', { body: { kind: 'cat', lives: 9 } })
if (res.status === 200) {
  expectError(res.body.born)
  if (res.body.kind === 'dog') expectType<string>(res.body.born)
  else expectType<number>(res.body.lives)
}
expectError(client.post('/pets', { body: { kind: 'dog', lives: 9 } }))

// A reply is one member, and under `exact` has no field of another.
const get = route.get('/')
get.returns(Pet).handler(() => ({ kind: 'dog', born: new Date() }))
expectError(get.returns(Pet).handler(() => ({ kind: 'dog', lives: 9 })))
const exact = get.returns(array(Pet).required(), { exact: true })
declare const cat: { kind: 'cat'; lives: number }
declare const dog: { kind: 'dog'; born: string }
exact.handler(() => [cat, dog])
expectError(exact.handler(() => [{ ...cat, born: '2020-01-01' }]))
expectError(exact.handler(() => [cat, { ...dog, lives: 1 }]))
expectError(exact.handler(() => [{ ...dog, hash: 'x' }]))

const Prices = object({
  total: decimal().required(),
  each: record(decimal().required()).required(),
})
get.returns(Prices).handler(() => ({ total: 1.5, each: new Map([['a', 1n]]) }))
expectError(get.returns(Prices).handler(() => ({ total: true, each: {} })))

// A recursive schema needs its type written out, as in Yup.
type Tree = { is: 'leaf' } | { is: 'branch'; children: Tree[] }
const Tree: ISchema<Tree> = variant('is', [
  object({ is: literal('leaf') }),
  object({ is: literal('branch'), children: array(lazy(() => Tree)).required() }),
])

const Address = object({ city: string().required(), zip: string().default('0') })
const User = object({
  name: string().required(),
  role: string().default('member'),
  bio: string().nullable(),
  price: decimal().required(),
  address: Address,
  past: array(Address).required(),
  places: record(Address),
  pet: Pet,
})
export const change = route
  .patch('/users')
  .use(Body(patch(User)))
  .handler(({ body }) => {
    expectType<string | undefined>(body.name)
    expectType<string | undefined>(body.role)
    expectType<string | null | undefined>(body.bio)
    expectType<DecimalText | undefined>(body.price)
    expectType<{ city?: string; zip?: string } | undefined>(body.address)
    expectType<{ city: string; zip: string }[] | undefined>(body.past)
    expectType<string | undefined>(body.places?.home?.city)
    expectType<'cat' | 'dog'>(body.pet!.kind)
    if (body.pet?.kind === 'cat') expectType<number | undefined>(body.pet.lives)
  })
type Change = InferType<ReturnType<typeof patch<typeof User>>>
expectAssignable<Change>({})
expectNotAssignable<Change>({ name: null })
expectNotAssignable<Change>({ past: [{ zip: '1' }] })
expectNotAssignable<Change>({ pet: { lives: 1 } })
expectType<{ city?: string }>(valueOf(patch(Address).pick(['city'])))
expectType<'cat' | 'dog'>(valueOf(patch(Pet)).kind)
expectError(patch(string()))
