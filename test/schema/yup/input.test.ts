import { expect } from 'chai'
import * as yup from 'yup'
import { array, boolean, date, lazy, mixed, number, object, ref, string, tuple } from 'yup'
import { readerOf } from '../../../src/schema/codec.js'
import { post } from '../app.js'
import { DEPTHS } from './depths.js'

const UUID7 = '018f4d2e-7c3a-7b1e-9f00-1a2b3c4d5e6f'
const nested = (levels: number) => '['.repeat(levels) + ']'.repeat(levels)

describe('reading JSON', () => {
  const Named = object({ name: string() })

  // prettier-ignore
  const accepted = [
    ['drops unknown keys', Named, '{"name":"a","admin":true}', { name: 'a' }],
    ['drops unknown keys under strict()', Named.strict(), '{"name":"a","admin":true}', { name: 'a' }],
    ['drops unknown keys after camelCase()', object({ firstName: string() }).camelCase(), '{"first_name":"a","is_admin":1}', { firstName: 'a' }],
    ['drops unknown keys after from()', Named.from('n', 'name', true), '{"n":"a"}', { name: 'a' }],
    ['moves a nested key with from()', Named.from('a.b', 'name'), '{"a":{"b":"x"}}', { name: 'x' }],
    ...['"x"', '5', 'true', 'null', '[]'].map((text) => [`finds nothing in ${text} for from()`, Named.from('a.b', 'name').from('c', 'name'), `{"a":${text},"c":"y"}`, { name: 'y' }]),
    ['reads the largest safe integer as a string', string(), '9007199254740991', '9007199254740991'],
    ['reads a strict date, which JSON can only write as text', date().strict(), '"2024-02-29"', new Date('2024-02-29T00:00Z')],
    ['drops inherited names', Named, '{"name":"a","constructor":1,"toString":1,"__proto__":{"x":1}}', { name: 'a' }],
    ['takes no field from __proto__ through from()', object({ id: number(), name: string() }).from('i', 'id'), '{"i":1,"__proto__":{"name":"a"}}', { id: 1 }],
    ['reads a declared constructor only if sent', object({ constructor: string(), valueOf: number() }), '{"valueOf":1}', { valueOf: 1 }],
    ['keeps the content of mixed()', mixed(), '{"a":{"b":[1]}}', { a: { b: [1] } }],
    ['keeps the content of object()', object(), '{"a":{"b":[1]}}', { a: { b: [1] } }],
    ['leaves an absent optional object absent', object({ a: object({ b: string().required() }).optional() }), '{}', {}],
    ['builds any other absent object from its defaults', object({ a: object({ b: number().default(1) }) }), '{}', { a: { b: 1 } }],
    ['applies a default under strict()', object({ a: number().default(1) }).strict(), '{}', { a: 1 }],
    ['converts as Yup does', tuple([number(), string(), boolean()]), '["-1.5e2",5,"TRUE"]', [-150, '5', true]],
    ['accepts the largest safe integer', number().integer(), '9007199254740991', 9007199254740991],
    ['reads a time with no zone as UTC', date(), '"2024-05-01T10:00"', new Date('2024-05-01T10:00Z')],
    ['reads a leap day', date(), '"2024-02-29"', new Date('2024-02-29T00:00Z')],
    ['reads an offset and a short fraction', date(), '"2024-05-01T10:00:00.5-0230"', new Date('2024-05-01T12:30:00.500Z')],
    ['reads an early year', date(), '"0099-01-01"', new Date('0099-01-01T00:00Z')],
    ['accepts an ordinary URL', string().url(), '"https://a.example.com/b?c=d"', 'https://a.example.com/b?c=d'],
    ['accepts a version 7 UUID', string().uuid(), `"${UUID7}"`, UUID7],
    ['shows a transform the text as it was sent', number().transform((_, sent) => Number(sent.replace(',', '.'))), '"1,5"', 1.5],
    ['parses json() before dropping keys', Named.json(), '"{\\"name\\":\\"a\\",\\"b\\":1}"', { name: 'a' }],
    ['parses json() up to the limit on depth', array().json(), JSON.stringify(nested(64)), JSON.parse(nested(64))],
    ['follows ensure() and compact()', array(number()).ensure().compact(), '"5"', [5]],
    ['removes a stripped field', object({ a: string().strip(), b: string() }), '{"a":"x","b":"y"}', { b: 'y' }],
    ['copies a reference', object({ b: ref('a'), a: number() }), '{"a":"1","b":2}', { a: 1, b: 1 }],
  ]

  // prettier-ignore
  const refused = [
    ['an unknown key under exact()', Named.exact(), '{"admin":1}', 'exact', /admin/],
    ['an unknown key under noUnknown()', Named.noUnknown(), '{"constructor":1}', 'noUnknown', /constructor/],
    ['any key under object().noUnknown()', object().noUnknown(), '{"a":1}', 'noUnknown', /: a/],
    ['an array for a number', number(), '[5]', 'typeError', /must be a number/],
    ['an array for a boolean', boolean(), '[true]', 'typeError', /must be a boolean/],
    ['an array for a trimmed string', string().trim().lowercase(), '["a"]', 'typeError', /must be a string/],
    ['an object for a string', string(), '{"toString":1}', 'typeError', /must be a string/],
    ['an object for a date', date(), '{"valueOf":1,"toString":1}', 'typeError', /ISO 8601/],
    ['a number for an object with from()', Named.from('a', 'name'), '5', 'typeError', /must be an object/],
    ...['1234567890123456789', '-9007199254740992', '1e21'].map((text) => [`${text} for a string`, string().trim(), text, 'typeError', /must be a string/]),
    ['json() text that is nested too deep', object().json(), JSON.stringify(`{"a":${nested(64)}}`), 'depth', /limit of 64 levels/],
    ['json() text of an array that is nested too deep', array().json(), JSON.stringify(nested(20_000)), 'depth', /limit of 64 levels/],
    ['a string for a compact() array', array().compact(), '"a"', 'typeError', /must be an array/],
    ['text for a truncated number', number().truncate(), '"five"', 'typeError', /must be a number/],
    ['a wrong type that a transform trips over', string().transform((v) => v.trim()), '[1]', 'typeError', /must be a string/],
    ['text for a strict number', number().strict(), '"5"', 'typeError', /must be a number/],
    ['a tuple of another length', tuple([number()]), '[1,2]', 'typeError', /length 1/],
    ['a kind that lazy has no schema for', lazy((v) => ({ a: Named })[v.kind]), '{"kind":"b"}', 'typeError', /expected forms/],
    ['null, which lazy trips over', lazy((v) => ({ a: Named })[v.kind]), 'null', 'typeError', /expected forms/],
    ...['" 1 2 "', '" 1"', '"0x10"', '"Infinity"', '"1,5"', '""', '1e999', 'true'].map((text) => [`${text} for a number`, number(), text, 'typeError', /must be a number, such as/]),
    ...['9007199254740993', '"9007199254740993"'].map((text) => [`${text} for an integer`, number().integer(), text, 'integer', /to 9007199254740991/]),
    ...['"2024-02-31"', '"2023-02-29"', '"2023-02-29T00:00:00.000Z"', '"2024-01-01T24:00:00.000Z"', '"Mon, 1 Jan 2024 00:00 UT"', '"2024-01-00"', '"2024-01-01T25:00"', '"03/04/2024"', '"1"', '1700000000', '"1700000000"'].map((text) => [`${text} for a date`, date(), text, 'typeError', /ISO 8601/]),
    ['month 13 in datetime()', string().datetime(), '"2024-13-01T00:00:00Z"', 'datetime', /ISO date-time/],
    ['a wrong type, without its value', string().label('Password'), '["hunter2"]', 'typeError', /^Password must be a string$/],
    ['a value by a custom message', number().label('Age').min(2, '${path}: ${min} at least'), '1', 'min', /^Age: 2 at least$/],
    ['a value by an asynchronous test', string().test('free', 'taken', async () => false), '"a"', 'free', /^taken$/],
    ['a URL that takes Yup for ever', string().url(), `"http://${'a.'.repeat(40)} "`, 'url', /valid URL/],
  ]

  for (const [name, schema, text, expected] of accepted) {
    it(`${name}, at any depth`, async () => {
      for (const { depth, nest, json, pick } of DEPTHS) {
        const { value, errors } = await post(nest(schema), json(text))
        expect(errors, depth).to.deep.equal([])
        expect(pick(value), depth).to.deep.equal(expected)
      }
    })
  }

  for (const [name, schema, text, code, detail] of refused) {
    it(`refuses ${name}, at any depth`, async () => {
      for (const { depth, nest, json, pointer } of DEPTHS) {
        // Yup resolves such a lazy inside the condition, and what a condition throws is a 500.
        if (depth === 'when' && schema.type === 'lazy') continue
        const { faults, errors } = await post(nest(schema), json(text))
        expect(faults, depth).to.deep.equal([`${pointer} ${code}`])
        expect(errors[0].detail, depth).to.match(detail)
      }
    })
  }

  it("gives a 400 for the item that made compact()'s function throw", async () => {
    const tags = array(string()).compact((tag) => tag.trim() === '')
    expect((await post(tags, [{}])).faults).to.deep.equal(['#/0 typeError'])
  })

  it('checks a top-level array, string or number', async () => {
    expect((await post(array(number()), '["1"]')).value).to.deep.equal([1])
    expect((await post(string().min(2), '"ab"')).value).to.equal('ab')
    expect((await post(number().max(1), '2')).faults).to.deep.equal(['# max'])
  })

  it("reads dates and date bounds as UTC, whatever the server's zone", async () => {
    const { TZ } = process.env
    process.env.TZ = 'America/New_York'
    try {
      const { value } = await post(array(date().min('2024-05-01')), ['2024-05-01T00:00:00'])
      expect(value).to.deep.equal([new Date('2024-05-01T00:00Z')])
    } finally {
      if (TZ === undefined) delete process.env.TZ
      else process.env.TZ = TZ
    }
  })

  it('keeps a __proto__ key out of a record', async () => {
    const Scores = lazy((sent) =>
      object(Object.fromEntries(Object.keys(sent).map((key) => [key, number()]))),
    )
    expect(
      (await post(Scores, '{"a":"1","constructor":2,"__proto__":{"x":1}}')).value,
    ).to.deep.equal({ a: 1, constructor: 2 })
    for (const schema of [Scores, Scores.optional()]) {
      const { value } = await post(schema, '{"__proto__":{"x":1}}')
      expect(Object.getOwnPropertyNames(value)).to.deep.equal([])
      expect(value.x).to.equal(undefined)
    }
  })

  it('ends a recursive schema where the value ends', async () => {
    const Node = object({ id: number(), next: lazy(() => Node) })
    expect((await post(Node, { id: 1, next: { id: 2, x: 1 } })).value).to.deep.include({ id: 1 })
    const List = object({ id: number().required(), next: lazy(() => List.default(undefined)) })
    expect((await post(List, { id: 1, next: { id: 2, x: 1 } })).value).to.deep.equal({
      id: 1,
      next: { id: 2 },
    })
  })
})

describe('fields that depend on others', () => {
  it('see clean siblings, whatever the order', async () => {
    const Range = object({
      to: number().min(ref('from')),
      note: string().when('long', { is: true, then: (s) => s.required() }),
      unit: lazy((_, { parent }) => (parent.from === 5 ? string().required() : mixed())),
      long: boolean(),
      from: number(),
    })
    const { faults, errors } = await post(Range, { to: 4, from: '5', long: 'true' })
    expect(faults).to.have.members(['#/to min', '#/note optionality', '#/unit optionality'])
    expect(errors.map(({ detail }) => detail)).to.include('to must be greater than or equal to 5')
  })

  it('may depend on each other', async () => {
    const unless = (other) =>
      string()
        .trim()
        .when(other, { is: (v) => !v, then: (s) => s.required() })
    const Contact = object().shape({ a: unless('b'), b: unless('a') }, [['a', 'b']])
    expect((await post(Contact, { a: 'x' })).value).to.deep.equal({ a: 'x' })
    expect((await post(Contact, { b: 'x' })).value).to.deep.equal({ b: 'x' })
    expect((await post(Contact, { a: ' ' })).faults).to.have.members([
      '#/a required',
      '#/b optionality',
    ])
  })

  it('see their own clean value', async () => {
    const Even = number().when(([value], s) => (value === 2 ? s.max(1) : s))
    expect((await post(Even, '"2"')).faults).to.deep.equal(['# max'])
  })

  it('compare with a sibling in oneOf()', async () => {
    const Signup = object({ again: string().oneOf([ref('password')]), password: string() })
    expect((await post(Signup, { password: 'a', again: 'a' })).status).to.equal(204)
    expect((await post(Signup, { password: 'a', again: 'b' })).faults).to.deep.equal([
      '#/again oneOf',
    ])
  })

  it('are refused if their bound cannot be compared', async () => {
    const sent = { a: { valueOf: 1, toString: 1 }, b: 1 }
    const { faults } = await post({ a: mixed(), b: number().min(ref('a')) }, sent)
    expect(faults).to.deep.equal(['#/b min'])
  })

  it('find nothing under a $name, as in Yup without a context', async () => {
    const n = number().when('$limit', ([limit], s) => s.max(limit ?? 1))
    expect((await post({ n }, { n: 2, limit: 5 })).faults).to.deep.equal(['#/n max'])
  })
})

describe("users' tests", () => {
  it('get what Yup gives them', async () => {
    const seen = []
    const spy = number().test(function (value, { parent, path, originalValue, from, options }) {
      seen.push([
        value,
        parent,
        path,
        originalValue,
        from.map(({ value }) => value),
        options.key,
        this.type,
      ])
      return true
    })
    const schema = object({ list: array(object({ a: spy, b: number() })) })
    const body = { list: [{ a: '1', b: '2' }] }
    await schema.validate(body)
    await post(schema, body)
    expect(seen).to.have.length(2)
    expect(seen[1]).to.deep.equal(seen[0])
  })

  it('are not taken for the built-in test of the same name', async () => {
    const odd = number().test({ name: 'min', params: { min: 0 }, test: (value) => value % 2 === 1 })
    expect((await post(odd, '2')).faults).to.deep.equal(['# min'])
  })

  it('give a 400 for the missing field that made them throw', async () => {
    for (const test of [(v) => v.name.length > 0, async (v) => v.name.length > 0]) {
      const schema = object({ name: string().required() }).test(test)
      for (const { depth, nest, json, pointer } of DEPTHS) {
        const { faults } = await post(nest(schema), json('{}'))
        expect(faults, depth).to.deep.equal([`${pointer}/name optionality`])
      }
    }
  })

  it('give a 500 if they throw on valid input', async () => {
    const down = () => {
      throw new Error('database down')
    }
    const failing = [
      string().test(down),
      string().test(async () => down()),
      string().transform(down),
      string().test('x', down, async () => false),
      lazy(down),
    ]
    for (const schema of failing) {
      for (const { depth, nest, json } of DEPTHS) {
        const { status, log, text } = await post(nest(schema), json('"a"'))
        expect(status, depth).to.equal(500)
        expect(log, depth).to.include('database down')
        expect(text, depth).not.to.include('database')
      }
    }
  })

  it('are awaited, and run once whatever the verdict', async () => {
    let calls = 0
    const free = string().test('free', 'taken', async (name) => (calls++, name !== 'root'))
    const schema = object({ users: array(object({ name: free, age: number() })) })
    expect((await post(schema, { users: [{ name: 'ada' }] })).status).to.equal(204)
    const { faults } = await post(schema, { users: [{ name: 'root' }, { name: 'b', age: 'x' }] })
    expect(faults).to.have.members(['#/users/0/name free', '#/users/1/age typeError'])
    expect(calls).to.equal(3)
  })

  it('run once at any depth', async () => {
    for (const { depth, nest, json } of DEPTHS) {
      let calls = 0
      const { status } = await post(nest(string().test(async () => ++calls > 0)), json('"a"'))
      expect([status, calls], depth).to.deep.equal([204, 1])
    }
  })

  it('cost no promise unless they return one', () => {
    const read = readerOf(
      string().test((text) => text === 'now' || Promise.resolve(true)),
      'json',
    )
    expect(read('now')).to.equal('now')
    expect(read('later')).to.be.instanceOf(Promise)
  })

  it('may name other fields', async () => {
    const pair = object({ x: number() }).test(
      (_, { path, createError }) =>
        new yup.ValidationError([
          createError({ path: `${path}.x`, type: 'one' }),
          createError({ path: 'top[0]', type: 'two' }),
        ]),
    )
    expect((await post({ 'a[0]': pair }, {})).faults).to.deep.equal([
      '#/a%5B0%5D/x one',
      '#/top/0 two',
    ])
  })
})

describe('errors', () => {
  it('name field and type, never the value', async () => {
    const schema = {
      password: string(),
      pin: number(),
      pair: tuple([string()]),
      key: mixed((v) => v === 1),
    }
    const { text, errors } = await post(schema, {
      password: ['hunter2'],
      pin: 'hunter2',
      pair: ['hunter2', 1],
      key: 'hunter2',
    })
    expect(errors).to.have.length(4)
    expect(errors[0].detail).to.equal('password must be a string')
    expect(text).not.to.include('hunter2')
  })

  it('call the whole value by the name of its source, unless it has a label', async () => {
    for (const [schema, text, detail] of [
      [{ a: string() }, '[]', 'body must be an object'],
      [{ a: string() }, 'null', 'body cannot be null'],
      [lazy((value) => value.a.b), '1', 'body does not have any of the expected forms'],
      [object().label('Order'), '[]', 'Order must be an object'],
    ]) {
      expect((await post(schema, text)).errors[0].detail).to.equal(detail)
    }
  })

  it('stop at the first 100', async () => {
    let calls = 0
    for (const item of [
      number().max(0),
      number().test(() => !++calls),
      number().test(async () => false),
    ]) {
      const { errors } = await post(array(item), Array(33_000).fill(1))
      expect(errors.map(({ pointer }) => pointer)).to.deep.equal(
        Array.from({ length: 100 }, (_, index) => `#/${index}`),
      )
    }
    expect(calls).to.equal(100)
  })

  it('stop at the first 100 at any depth', async () => {
    const items = JSON.stringify(Array(33_000).fill('x'))
    for (const { depth, nest, json, pointer } of DEPTHS) {
      const { faults } = await post(nest(array(number())), json(items))
      expect([faults.length, faults[99]], depth).to.deep.equal([100, `${pointer}/99 typeError`])
    }
  })

  for (const [key, escaped] of [
    ['a.b', '/a.b'],
    ['a/b~c', '/a~1b~0c'],
    ['a[0]', '/a%5B0%5D'],
    ['', '/'],
    ['é %"#', '/%C3%A9%20%25%22%23'],
    ['😀\ud800', '/%F0%9F%98%80%EF%BF%BD'],
  ]) {
    it(`point at the key ${JSON.stringify(key)} exactly`, async () => {
      for (const field of [number().max(0), number().test('max', () => false)]) {
        for (const { depth, nest, json, pointer } of DEPTHS) {
          const sent = json(JSON.stringify({ [key]: 1 }))
          const { faults } = await post(nest(object({ [key]: field })), sent)
          expect(faults, depth).to.deep.equal([`${pointer}${escaped} max`])
        }
      }
    })
  }

  it('keep custom messages and labels', async () => {
    const schema = {
      a: number().min(2, ({ min, value }) => `${value} < ${min}`),
      b: number().label('Age').required(),
      c: number().typeError('${path}: digits only'),
      d: number().label('Size'),
      e: number().max(0, ({ max }) => ({ key: 'too_big', max })),
    }
    const { errors } = await post(schema, { a: 1, c: 'x', d: 'x', e: 1 })
    expect(errors.map(({ detail }) => detail)).to.deep.equal([
      '1 < 2',
      'Age is a required field',
      'c: digits only',
      'Size must be a number, such as 12 or -0.5',
      '{"key":"too_big","max":0}',
    ])
  })

  it('keep the locale', async () => {
    const { mixed: { notType }, number: { min } } = yup.defaultLocale // prettier-ignore
    yup.setLocale({
      mixed: { notType: '${path}: kein ${type}' },
      number: { min: '${path}: ab ${min}' },
    })
    const schema = object({ a: number().min(2), b: number() })
    yup.setLocale({ mixed: { notType }, number: { min } })
    const { errors } = await post(schema, { a: 1, b: 'x' })
    expect(errors.map(({ detail }) => detail)).to.deep.equal(['a: ab 2', 'b: kein number'])
  })
})
