import { expect } from 'chai'
import { array, boolean, date, lazy, number, object, ref, string, ValidationError } from 'yup'
import { day, decimal, literal, patch, record, union, variant } from 'yupera/yup'
import { isCostly } from '../../src/schema/codec.js'
import { yupReader, yupWriter } from '../../src/schema/yup/codec.js'
import { headers, post, query, returning } from '../schema/app.js'
import { DEPTHS } from '../schema/yup/depths.js'

const Cat = object({ kind: literal('cat'), lives: number().required() })
const Dog = object({ kind: literal('dog'), born: day().required() })
const Pet = variant('kind', [Cat, Dog])
const Id = union([number().integer(), string().uuid()])
const UUID = '3f2504e0-4f89-41d3-9a0c-0305e82c3301'

const Shape = variant('kind', [
  variant('sides', [
    object({ kind: literal('polygon'), sides: literal(3), base: number() }),
    object({ kind: literal('polygon'), sides: literal(4), width: number() }),
  ]),
  object({ kind: string().lowercase().oneOf(['circle', 'dot']).default('dot'), radius: number() }),
])
const Json = union([
  string(),
  number(),
  boolean(),
  array(lazy(() => Json)),
  record(lazy(() => Json)),
]).nullable()
const Tree = variant('is', [
  object({ is: literal('leaf'), pet: Pet }),
  object({ is: literal('branch'), children: record(lazy(() => Tree)) }),
])
const Address = object({ city: string().required(), zip: string().default('0') })
const User = object({
  name: string()
    .required()
    .test((name) => name.length < 9),
  role: string().default('member'),
  bio: string().nullable(),
  address: Address,
  past: array(Address).default([]),
  pet: Pet,
  places: record(Address),
  vat: string().when('role', { is: 'firm', then: (s) => s.required().length(2).default('XX') }),
  boss: lazy(() => User),
})

// prettier-ignore
const accepted: [string, object, unknown, unknown?][] = [
  ['the empty string as a literal', literal(''), ''],
  ['false as a literal', literal(false), false],
  ['a converted literal', literal(2), '2', 2],
  ["only the fields of a variant's member", Pet, { kind: 'cat', lives: '9', born: '2020-01-01' }, { kind: 'cat', lives: 9 }],
  ['a variant in a variant', Shape, { kind: 'polygon', sides: '4', base: 1, width: 2 }, { kind: 'polygon', sides: 4, width: 2 }],
  ['a tag that needs its transform', Shape, { kind: 'CIRCLE' }, { kind: 'circle' }],
  ['a tag left to its default', Shape, { radius: 1 }, { kind: 'dot', radius: 1 }],
  ['null for a nullable variant', Pet.nullable(), null],
  ['a recursive variant', Tree, { is: 'branch', children: { a: { is: 'leaf', x: 1, pet: { kind: 'cat', lives: 1 } } } }, { is: 'branch', children: { a: { is: 'leaf', pet: { kind: 'cat', lives: 1 } } } }],
  ['a value as it is before a converted one', union([number(), string()]), '007'],
  ['a converted value that no member takes as it is', Id, '5', 5],
  ['by the first member that converts', union([boolean(), number()]), '1', true],
  ['with the transforms of the member that takes it as it is', union([number(), string().transform((text) => `<${text}>`)]), 'a', '<a>'],
  ["by a member's own test", union([Cat.test(() => false), object({ lives: number() })]), { kind: 'cat', lives: 1 }, { lives: 1 }],
  ['null for a union with a nullable member', union([number(), string().nullable()]), null],
  ['a recursive union', Json, { a: [1, '2', null, { b: false }] }],
  ['the values of a record', record(Cat), { 'a.b': { kind: 'cat', lives: '1', x: 1 } }, { 'a.b': { kind: 'cat', lives: 1 } }],
  ['inherited names as keys', record(number()), { constructor: 1, toJSON: '2' }, { constructor: 1, toJSON: 2 }],
  ['no __proto__ key', record(Json).max(1), JSON.parse('{"__proto__":{"a":1},"b":1}'), { b: 1 }],
  ['a leap day', day(), '2000-02-29'],
  ['a day at its bounds', day().min('2024-01-01').max(new Date('2024-01-01')), '2024-01-01'],
  ['a day whose bound is absent', object({ from: day(), to: day().min(ref('from')) }), { to: '2024-01-01' }],
  ['every digit of a decimal', decimal(), '-12345678901234567890.1234567890123456780'],
  ['a decimal at its bounds', decimal({ scale: 2 }).min(-0.5).max('-0.500'), '-0.50'],
  ['an empty patch', patch(User), {}],
  ['part of a nested object', patch(User), { address: { zip: '1' }, boss: { address: {} } }],
  ['a patch that a condition would have required more of', patch(User), { role: 'firm', bio: null }],
  ["part of a variant and of a record's value", patch(User), { pet: { kind: 'dog' }, places: { home: { zip: '1' } } }],
  ["an array's items whole in a patch", patch(User), { past: [{ city: 'a' }] }, { past: [{ city: 'a', zip: '0' }] }],
]

// prettier-ignore
const refused: [string, object, unknown, string, RegExp][] = [
  ['another value for a literal', literal('cat'), 'dog', ' oneOf', /values: cat$/],
  ...[{ kind: 'cow' }, { kind: null }, { kind: ['cat'] }, {}].map((value) => [`the tag of ${JSON.stringify(value)}`, Pet, value, '/kind oneOf', /kind must be one of the following values: cat, dog$/] as never),
  ["a member's missing field", Pet, { kind: 'dog', lives: 1 }, '/born optionality', /born is a required/],
  ['an inner tag', Shape, { kind: 'polygon', sides: 5 }, '/sides oneOf', /values: 3, 4$/],
  ['an array for a variant', Pet, [], ' typeError', /must be an object/],
  ["a variant's own test", Pet.test('no', 'never', () => false), { kind: 'cat', lives: 1 }, ' no', /never/],
  ['a type that no member has', Id, [], ' union', /must be a number.*; or .*must be a string/],
  ['what several members come close to', union([string().email(), string().uuid(), array()]), 'a', ' union', /valid email; or .*valid UUID$/],
  ['a field of the one member of that type', union([Cat, array(Cat)]), { kind: 'cat' }, '/lives optionality', /lives is a required/],
  ["a member's asynchronous test", union([string().test('free', 'taken', async () => false), number()]), 'a', ' free', /taken/],
  ['null for a union', Id, null, ' nullable', /cannot be null/],
  ["a record's value", record(number().max(1)), { a: 1, b: 2 }, '/b max', /b must be less/],
  ["a record's key", record(number(), string().oneOf(['en'])), { fr: 1 }, '/fr oneOf', /^key must be one of/],
  ['a key that would pass converted', record(number(), string().lowercase()), { A: 1 }, '/A string_case', /^key must be a lowercase/],
  ['too few keys', record(number()).min(1), {}, ' min', /at least 1 keys/],
  ['too many keys', record(number()).max(1), { a: 1, b: 2 }, ' max', /at most 1 keys/],
  ['an array for a record', record(number()), [1], ' typeError', /must be an object/],
  ...['2023-02-29', '1900-02-29', '2024-06-31', '2024-13-01', '2024-1-1', '2024-01-01T00:00:00Z', '2024-01-01\n', 20240101].map((value) => [`${JSON.stringify(value)} for a day`, day(), value, ' typeError', /YYYY-MM-DD/] as never),
  ['an early day', day().min('2024-01-02'), '2024-01-01', ' min', /2024-01-02 or later/],
  ['a day before its sibling', object({ to: day().min(ref('from')), from: day() }), { from: '2024-01-02', to: '2024-01-01' }, '/to min', /2024-01-02 or later/],
  ...[1.5, '1e3', '1,5', '.5', '', ' 1', 'NaN'].map((value) => [`${JSON.stringify(value)} for a decimal`, decimal(), value, ' typeError', /decimal in a string/] as never),
  ['a digit too many', decimal({ scale: 2 }), '1.005', ' scale', /at most 2 digits/],
  ['a decimal that a number could not tell from its bound', decimal().max(1), '1.00000000000000000001', ' max', /equal to 1$/],
  ['a negative decimal below its bound', decimal().min('-9.5'), '-10', ' min', /equal to -9.5$/],
  ['null in a patch', patch(User), { address: null }, '/address nullable', /cannot be null/],
  ['an empty required string in a patch', patch(User), { name: '' }, '/name required', /required/],
  ["a condition's rule in a patch", patch(User), { role: 'firm', vat: 'a' }, '/vat length', /exactly 2/],
  ['part of an item in a patch', patch(User), { past: [{}] }, '/past/0/city optionality', /required/],
  ['a variant without its tag in a patch', patch(Pet), { lives: 1 }, '/kind oneOf', /cat, dog/],
]

const WITHIN = [
  ...DEPTHS,
  ...Object.entries({
    'a record': (v) => record(v),
    'a union': (v) => union([number(), object({ v })]),
  }).map(([depth, nest]) => ({ ...DEPTHS[0], depth, nest })),
]

describe('the schemas of yupera/yup', () => {
  for (const [name, schema, given, clean = given] of accepted) {
    it(`take ${name}, at any depth and in plain Yup`, async () => {
      expect((await post(schema, JSON.stringify(given))).value).to.deep.equal(clean)
      for (const { depth, nest, value } of WITHIN) {
        const [whole, expected] = [nest(schema), value(clean)]
        for (const compiled of [true, false]) {
          expect(await yupReader(whole, 'json', compiled)(value(given)), depth).to.deep.equal(
            expected,
          )
          expect(JSON.parse(await yupWriter(whole, compiled)(value(given))), depth).to.deep.equal(
            expected,
          )
        }
        expect(await whole.validate(value(given), { stripUnknown: true }), depth).to.deep.equal(
          expected,
        )
      }
    })
  }

  for (const [name, schema, given, fault, detail] of refused) {
    it(`refuse ${name}, at any depth and in plain Yup`, async () => {
      expect((await post(schema, JSON.stringify(given))).faults).to.deep.equal([`#${fault}`])
      for (const { depth, nest, value, pointer } of WITHIN) {
        // A union's other member is a number, which leaves the faults of this one.
        const whole = nest(schema)
        for (const compiled of [true, false]) {
          const { issues } = await yupReader(whole, 'json', compiled)(value(given))
          expect(
            issues.map((one) => `${one.pointer} ${one.code}`),
            depth,
          ).to.deep.equal([pointer + fault])
          expect(issues[0].detail, depth).to.match(detail)
        }
        for (const abortEarly of [true, false]) {
          const error = await whole.validate(value(given), { abortEarly }).catch((thrown) => thrown)
          expect(error, depth).to.be.instanceOf(ValidationError)
          const paths = (abortEarly ? [error] : error.inner).map(
            ({ path }) => `#/${path.replace(/^\[/, '').replace(/]/g, '').replace(/[.[]/g, '/')}`,
          )
          expect(paths, depth).to.deep.equal([pointer + fault.split(' ')[0]])
        }
      }
    })
  }

  it('are required where absence would not fit their type', async () => {
    const absent = (v) => post({ v }, {}).then(({ status }) => status)
    const required = [
      literal('a'),
      Pet,
      union([Cat, Dog]),
      union([string().required()]),
      patch(User),
    ]
    const optional = [Pet.optional(), Id, record(Cat), day(), decimal(), patch(User).optional()]
    expect(await Promise.all(required.map(absent))).to.deep.equal(required.map(() => 400))
    expect(await Promise.all(optional.map(absent))).to.deep.equal(optional.map(() => 204))
  })

  it('say at once what is wrong with their arguments', () => {
    for (const [make, message] of [
      [() => literal(null), /string, a finite number or a boolean/],
      [() => variant('kind', []), /one or more/],
      [() => variant('kind', [Cat, object({ kind: string() })]), /index 1/],
      [() => variant('kind', [lazy(() => Cat)]), /lazy\(\) in a field/],
      [() => variant('kind', [Cat, Cat.clone()]), /two members whose "kind" is "cat"/],
      [() => union([string]), /Yup schemas/],
      [() => record({ a: string() }), /Yup schema for its values/],
      [() => record(string()).max(-1), /number of keys/],
      [() => day().min('2023-02-29'), /takes a day/],
      [() => decimal().max('1e3'), /takes a decimal/],
      [() => decimal({ scale: 1.5 }), /whole number/],
      [() => patch({ a: string() }), /Yup schema/],
    ]) {
      expect(make).to.throw(TypeError, message)
    }
  })

  it('leave the schema of a patch as it was, and its name to it', () => {
    const Named = Address.meta({ id: 'Address', description: 'Where' })
    expect(patch(Named).meta()).to.deep.equal({ description: 'Where' })
    expect(Named.validateSync({ city: 'a' })).to.deep.equal({ city: 'a', zip: '0' })
  })

  it('cost no more than compiled code, unless a union must try objects', () => {
    const cheap = [array(Pet), record(Id), patch(Address), array(decimal().min(0))]
    expect(cheap.map(isCostly)).to.deep.equal(cheap.map(() => false))
    const costly = [union([Cat, Dog]), Tree, array(string().test(() => true))]
    expect(costly.map(isCostly)).to.deep.equal(costly.map(() => true))
  })
})

describe('the schemas of yupera/yup in text', () => {
  // prettier-ignore
  for (const [schema, search, clean] of [
    [Pet, 'kind=cat&lives=9&born=x', { kind: 'cat', lives: 9 }],
    [Shape, 'kind=polygon&sides=3&base=1', { kind: 'polygon', sides: 3, base: 1 }],
    [{ pet: Pet }, 'pet={"kind":"cat","lives":1}', { pet: { kind: 'cat', lives: 1 } }],
    [{ a: Id, b: Id, c: Id }, `a=5&b=${UUID}&c=5`, { a: 5, b: UUID, c: 5 }],
    [{ a: union([number(), string()]) }, 'a=007', { a: '007' }],
    [{ a: union([number(), literal('all')]).default(9) }, 'a=', { a: 9 }],
    [{ a: union([number(), array(number())]) }, 'a=1&a=2', { a: [1, 2] }],
    [{ a: union([date(), boolean()]) }, 'a=2024-01-01', { a: new Date('2024-01-01') }],
    [{ f: record(number()) }, 'f[a]=1&f[b]=', { f: { a: 1 } }],
    [{ f: record(number()) }, 'f={"a":1}', { f: { a: 1 } }],
    [record(array(day())), 'a=2024-01-01,2024-01-02', { a: ['2024-01-01', '2024-01-02'] }],
    [{ f: lazy((sent) => ({ cat: Cat })[sent.kind]) }, 'f={"kind":"cat","lives":1}', { f: { kind: 'cat', lives: 1 } }],
    [{ f: lazy((sent) => object(Object.fromEntries(Object.keys(sent).map((key) => [key, number()])))) }, 'f={"b":1}', { f: { b: 1 } }],
    [{ f: lazy((sent) => (typeof sent === 'string' ? string() : Cat)) }, 'f={"c":1}', { f: '{"c":1}' }],
    [{ due: day(), price: decimal() }, 'due=&price=', {}],
  ]) {
    it(`read ?${search}`, async () => {
      expect((await query(schema, encodeURI(search))).value).to.deep.equal(clean)
    })
  }

  it("find a variant's headers in any letter case", async () => {
    const Hook = variant('X-Event', [object({ 'X-Event': literal('push'), 'X-Size': number() })])
    const { value } = await headers(Hook, { 'x-event': 'push', 'x-size': '2' })
    expect(value).to.deep.equal({ 'X-Event': 'push', 'X-Size': 2 })
  })
})

describe('a union', () => {
  it("runs each member's test once, and shows it clean siblings", async () => {
    const seen = []
    const spy = (verdict) => string().test((_, { parent }) => (seen.push(parent.n), verdict))
    const schema = { v: union([spy(false), spy(true), spy(true)]), n: number() }
    expect((await post(schema, { v: 'a', n: '1' })).status).to.equal(204)
    expect(seen).to.deep.equal([1, 1])
  })

  it('runs the asynchronous tests of the chosen members only, 100 at a time', async () => {
    let [calls, running, most] = [0, 0, 0]
    const slow = async () => {
      calls++
      most = Math.max(most, ++running)
      await null
      return running-- > 0
    }
    const schema = array(union([number().test(slow).max(0), number().test(slow)]))
    expect((await post(schema, Array(250).fill(1))).status).to.equal(204)
    expect([calls, most]).to.deep.equal([250, 100])
  })

  it('does not go on to the next member when a test breaks', async () => {
    const broken = object({ id: number() }).test(() => JSON.parse('down'))
    const schema = union([broken, object({ id: number(), secret: string() })])
    expect((await returning(schema, { id: 1, secret: 'a' })).status).to.equal(500)
  })

  it('reads a value that fits its members until the last field in linear time', async () => {
    let reads = 0
    const end = number().transform((value) => (reads++, value))
    const members = (next) =>
      ['a', 'b'].map((key) => object({ next, end, [key]: number().required() }))
    const Shared = union(members(lazy(() => Shared))).optional()
    const built = (_) => union(members(lazy(built))).optional()
    let value
    for (let level = 0; level < 40; level++) value = { next: value, end: 1, b: '1' }

    expect((await post(Shared, value)).status).to.equal(204)
    expect(reads).to.equal(2 * 40)
    const { errors } = await post(lazy(built), value)
    expect(JSON.stringify(errors).length).to.be.within(3, 64 * 1024)
  })
})
