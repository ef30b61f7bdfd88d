import { expect } from 'chai'
import { array, lazy, mixed, number, object, string } from 'yup'
import { yupReader, yupWriter } from '../../../src/schema/yup/codec.js'
import { post } from '../app.js'
import { DEPTHS } from './depths.js'

const many = (count: number, item: unknown) => Array(count).fill(item)
const faultsOf = ({ issues = [] }) => issues.map(({ pointer, code }) => `${pointer} ${code}`)

describe('an array with too many items', () => {
  for (const bound of ['max', 'length']) {
    it(`is read no further than its ${bound}(), at any depth`, async () => {
      for (const { depth, nest, json, pointer } of DEPTHS) {
        const calls = { transform: 0, item: 0, list: 0 }
        const item = number()
          .transform((value) => (calls.transform++, value))
          .test(async () => ++calls.item > 0)
        const list = array(item).test(() => ++calls.list > 0)
        const text = JSON.stringify([1, 'x', ...many(5000, 1), 'x'])
        const { faults } = await post(nest(list[bound](3)), json(text))
        expect(faults, depth).to.deep.equal([`${pointer}/1 typeError`, `${pointer} ${bound}`])
        expect(calls, depth).to.deep.equal({ transform: 3, item: 2, list: 0 })
      }
    })
  }

  it('is counted after compact(), and shows its whole length to others', async () => {
    expect((await post(array(number()).compact().max(1), [0, 0, 1])).value).to.deep.equal([1])
    const counted = object({ list: array(number()).max(1) }).test(({ list }) => list.length === 3)
    expect((await post(counted, { list: [1, 2, 3] })).faults).to.deep.equal(['#/list max'])
  })
})

for (const compiled of [true, false]) {
  const read = (schema, value) => yupReader(schema, 'json', compiled)(value)

  describe(`asynchronous tests of a long array, ${compiled ? 'compiled' : 'interpreted'}`, () => {
    it('stop at 100 errors', async () => {
      let calls = 0
      const result = await read(array(number().test(async () => !++calls)), many(5000, 1))
      expect([result.issues.length, calls]).to.deep.equal([100, 100])
    })

    it('all run, 100 at a time, and let other work in between', async () => {
      let [calls, running, most, seenByOthers] = [0, 0, 0, 0]
      const item = number().test('last', async (value) => {
        calls++
        most = Math.max(most, ++running)
        await null
        running--
        return value === 1
      })
      setImmediate(() => (seenByOthers = calls))
      const result = await read(array(item), [...many(1049, 1), 2])
      expect(faultsOf(result)).to.deep.equal(['#/1049 last'])
      expect([calls, most, seenByOthers]).to.deep.equal([1050, 100, 100])
    })

    it('hold a reply back for a fault in a later batch', async () => {
      const write = yupWriter(array(number().test(async (value) => value === 1)), compiled)
      const error = await write([...many(250, 1), 2]).catch((error) => error)
      expect(error.message).to.include('(at #/250)')
    })
  })

  describe(`when and lazy in a long array, ${compiled ? 'compiled' : 'interpreted'}`, () => {
    it('build each schema twice, and anew for the next request', () => {
      const calls = { then: 0, otherwise: 0, lazy: 0 }
      const b = string().when('a', {
        is: 'x',
        then: (s) => (calls.then++, s.required()),
        otherwise: (s) => (calls.otherwise++, s.max(1)),
      })
      const c = lazy(() => (calls.lazy++, object({ n: number().default(1) })))
      const schema = array(object({ a: string(), b, c }))
      const items = [...many(50, { a: 'x', b: 'ab' }), ...many(50, {}), { a: 'x' }, { b: 'ab' }]
      for (const count of [2, 4]) {
        expect(faultsOf(read(schema, items))).to.deep.equal(['#/100/b optionality', '#/101/b max'])
        expect(calls).to.deep.equal({ then: count, otherwise: count, lazy: count })
      }
    })

    const atMost = (limit) => number().max(limit)
    for (const [name, n] of Object.entries({
      'a second key': number().when(['a', 'limit'], ([, limit]) => atMost(limit)),
      'a nested when': number().when('a', (_, s) => s.when('limit', ([limit]) => atMost(limit))),
      'a nested lazy': mixed().when('a', () => lazy((_, { parent }) => atMost(parent.limit))),
      'a when in a lazy': lazy(() => number().when('limit', ([limit]) => atMost(limit))),
      'the options': number().when('a', (_, __, { parent }) => atMost(parent.limit)),
      'options kept for later': number().when('a', (_, s, options) =>
        s.test('max', (value) => value <= options.parent.limit),
      ),
    })) {
      it(`follow a sibling that is read through ${name}`, () => {
        const items = [...many(5, { limit: 9, n: 5 }), { limit: 1, n: 5 }]
        const result = read(array(object({ a: string(), limit: number(), n })), items)
        expect(faultsOf(result)).to.deep.equal(['#/5/n max'])
      })
    }

    it('give each item its own default', () => {
      let next = 0
      const schema = array(lazy(() => object({ id: number().default(next++) })))
      expect(read(schema, many(5, {})).map(({ id }) => id)).to.deep.equal([0, 1, 2, 3, 4])
    })

    it("give each item its own closure's state", () => {
      const unique = lazy(() => {
        const seen = new Set()
        return array(number().test('unique', (value) => seen.size < seen.add(value).size))
      })
      const result = read(array(unique), [...many(5, [1, 2]), [1, 1]])
      expect(faultsOf(result)).to.deep.equal(['#/5/1 unique'])
    })
  })
}
