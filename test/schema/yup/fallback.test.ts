import { expect } from 'chai'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { compileFunction } from 'node:vm'
import { number, object, string, StringSchema } from 'yup'
import { record, union } from 'yupera/yup'
import { schemaWarningsOf } from '../../../src/schema/codec.js'
import { describe as describeSchema } from '../../../src/schema/yup/describe/describe.js'
import { post, query, returning } from '../app.js'

const require = createRequire(import.meta.url)

/** A second copy of Yup, with its source rewritten. */
function rewrittenYup(rewrite: (source: string) => string) {
  const path = require.resolve('yup')
  const exports = {}
  compileFunction(rewrite(readFileSync(path, 'utf8')), ['exports', 'require'])(
    exports,
    createRequire(path),
  )
  return exports
}

describe('generated code', () => {
  for (const text of [
    '"',
    "'",
    '\\',
    '\\"',
    '`${process.exit(1)}`',
    '"];throw 1;//',
    '*/\n\u2028',
    '$0',
    'value',
  ]) {
    it(`keeps ${JSON.stringify(text)} as data`, async () => {
      const schema = object({
        [text]: string().oneOf([text]).default(text),
        n: number()
          .max(1, () => text)
          .label(text),
      })
      expect((await post(schema, {})).value).to.deep.equal({ [text]: text })
      expect((await post(schema, { n: 2 })).errors[0].detail).to.equal(text)
      expect((await returning(schema, {})).text).to.equal(JSON.stringify({ [text]: text }))
    })
  }

  it('is not needed', function () {
    this.timeout(60_000)
    const script = `
      import { array, number, object } from 'yup'
      import { post, query, returning } from './test/schema/app.ts'
      const schema = array(object({ id: number().max(5) }))
      const rows = Array(10).fill({ id: '1', secret: 1 })
      console.log(JSON.stringify([
        (await post(schema, rows)).value[9],
        (await post(schema, [{ id: 6 }])).faults,
        (await query({ rows: schema }, 'rows[0][id]=1')).value,
        (await returning(schema, rows.slice(9))).text,
      ]))`
    const flags = [
      '--disallow-code-generation-from-strings',
      '--import=tsx/esm',
      '--input-type=module',
    ]
    const printed = execFileSync(process.execPath, [...flags, '-e', script], { encoding: 'utf8' })
    expect(JSON.parse(printed)).to.deep.equal([
      { id: 1 },
      ['#/0/id max'],
      { rows: [{ id: 1 }] },
      '[{"id":1}]',
    ])
  })
})

const REWRITES = {
  'a second copy': [(source) => source, 'object'],
  'other source text in its tests': [
    (source) => source.replaceAll('this.resolve(m', 'this.resolve( m'),
    'object',
  ],
  'renamed internals': [
    (source) =>
      source.replace(
        /\b(internalTests|OPTIONS|transforms|conditions|_whitelist|_typeCheck|_cast)\b/g,
        '$1Next',
      ),
    'opaque',
  ],
}

for (const [name, [rewrite, kind]] of Object.entries(REWRITES)) {
  describe(`a Yup with ${name}`, () => {
    const yup = rewrittenYup(rewrite)
    let calls = 0
    const Item = yup.object({ qty: yup.number().min(1).required() })
    const Order = yup
      .object({
        note: yup
          .string()
          .trim()
          .when('isGift', { is: true, then: (s) => s.required() }),
        isGift: yup.boolean().default(false),
        items: yup.array(yup.lazy(() => Item)).max(2),
        pair: yup.tuple([Item.strict(), yup.string().test(async () => ++calls > 0)]),
        extra: yup.object(),
        hidden: yup.string().strip(),
      })
      .camelCase()
    const row = { qty: 1, secret: 1, constructor: 1 }
    const given = {
      note: ' a ',
      items: [row],
      pair: [row, 'b'],
      extra: { a: 1 },
      hidden: 'x',
      secret: 1,
    }
    const clean = {
      note: 'a',
      isGift: false,
      items: [{ qty: 1 }],
      pair: [{ qty: 1 }, 'b'],
      extra: { a: 1 },
    }

    it(`is described as ${kind}`, () => {
      expect(describeSchema(Order).kind).to.equal(kind)
    })

    it('lets no undeclared field in or out, and runs each test once', async () => {
      calls = 0
      expect((await post(Order, given)).value).to.deep.equal(clean)
      expect((await returning(Order, given)).text).to.equal(JSON.stringify(clean))
      expect(calls).to.equal(2)
    })

    it(kind === 'opaque' ? 'gives one warning' : 'gives no warning', () => {
      expect(schemaWarningsOf(Order, 'reply')).to.have.length(kind === 'opaque' ? 1 : 0)
    })

    it('is stripped inside a record or a union', async () => {
      const schema = record(union([number(), Item]))
      expect((await returning(schema, { a: row })).text).to.equal('{"a":{"qty":1}}')
    })

    it('writes an instance through its getters', async () => {
      const instance = Object.create({ get qty() { return 1 }, toJSON: () => row }) // prettier-ignore
      expect((await returning(Item, instance)).text).to.equal('{"qty":1}')
    })

    it('refuses bad input without echoing it', async () => {
      const { faults, text } = await post(Order, {
        is_gift: true,
        items: [{ qty: 0 }, { qty: ['hunter2'] }, {}],
      })
      expect(faults).to.have.members([
        '#/note optionality',
        '#/items max',
        '#/items/0/qty min',
        '#/items/1/qty typeError',
        // Only a `max()` that is recognised as Yup's own ends the reading.
        ...(kind === 'object' ? [] : ['#/items/2/qty optionality']),
      ])
      expect(text).not.to.include('hunter2')
      expect((await post(Item.exact(), row)).faults).to.deep.equal(['# exact'])
    })

    it('reads text', async () => {
      const schema = yup.object({
        ids: yup.array(yup.number()),
        on: yup.boolean(),
        page: yup.number().default(1),
      })
      expect((await query(schema, 'ids=1&on=yes&page=')).value).to.deep.equal({
        ids: [1],
        on: true,
        page: 1,
      })
    })
  })
}

describe("a subclass of Yup's", () => {
  it('casts in its own way', async () => {
    class Slug extends StringSchema {
      _cast(value, options) {
        return super._cast(value, options)?.replaceAll(' ', '-')
      }
    }
    const schema = { slug: new Slug().max(3) }
    expect((await post(schema, { slug: 'a b' })).value).to.deep.equal({ slug: 'a-b' })
    expect((await post(schema, { slug: 'a bc' })).faults).to.deep.equal(['#/slug max'])
  })
})
