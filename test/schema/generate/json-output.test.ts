import { expect } from 'chai'
import fc from 'fast-check'
import { number } from 'yup'
import { isoText } from '../../../src/schema/generate/iso-text.js'
import { written } from '../../../src/schema/generate/json-output.js'
import { yupWriter } from '../../../src/schema/yup/codec.js'
import { record } from '../../../src/yup/index.js'

const options = { seed: 16, numRuns: 20_000 }

const stringOf = (text) => String(written((value, out) => out.string(value), text, undefined))
const numberOf = (given) => written((value, out) => out.number(value), given, undefined)

describe('the bytes that generated code writes', () => {
  it('hold every character as JSON.stringify does, in short and long text', () => {
    const units = Array.from({ length: 0x10000 }, (_, unit) => String.fromCharCode(unit))
    const some = [...units.slice(0, 0x100), '\u2028', '\ud800', '\udc00\ud800', '😀', '\u{10ffff}']
    const texts = [
      ...units,
      ...some.flatMap((unit) => [`a${unit}b`, `é${unit}"`, unit.padStart(200, 'x')]),
    ]
    expect(texts.filter((text) => stringOf(text) !== JSON.stringify(text))).to.deep.equal([])
  })

  it('hold every number as JSON.stringify does', () => {
    const numbers = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.integer(),
      fc.tuple(fc.integer({ min: -99, max: 2e11 }), fc.nat(9)).map(([n, e]) => n / 10 ** e),
      fc.tuple(fc.nat(12), fc.integer({ min: -101, max: 101 })).map(([e, n]) => 10 ** e + n / 100),
    )
    const examples = [[-0], [0.1 + 0.2], [-1.2345678901234567e-6], [999_999_999.99], [2 ** 31]]
    const property = fc.property(numbers, (given) => numberOf(given) === JSON.stringify(given))
    fc.assert(property, { ...options, examples })
  })

  it('hold each day of five centuries, and any other time, as toISOString does', () => {
    const days = Array.from({ length: 183_000 }, (_, day) => new Date(day * 86_400_000 + day))
    expect(days.filter((date) => isoText(date) !== date.toISOString())).to.deep.equal([])
    const near = { min: new Date(-1000), max: new Date('+010000-01-02'), noInvalidDate: true }
    const dates = fc.oneof(fc.date(near), fc.date({ noInvalidDate: true }))
    fc.assert(
      fc.property(dates, (date) => isoText(date) === date.toISOString()),
      options,
    )
  })

  it('hold the keys of a record, whichever keys the records before it had', () => {
    const write = yupWriter(record(number()))
    const key = fc.constantFrom('a', 'b', 'é', 'a"', '', 'k'.repeat(29), 'k'.repeat(30), '\n')
    const property = fc.property(
      fc.dictionary(key, fc.nat(), { noNullPrototype: true }),
      (value) => {
        const [json, text] = [write(value), JSON.stringify(value)]
        return String(json) === text && Buffer.byteLength(json) === Buffer.byteLength(text)
      },
    )
    fc.assert(property, options)
  })

  it('grow to any size', () => {
    for (const unit of ['x', '—', '\u0001']) {
      for (const [count, length] of [
        [20_000, 100],
        [2, 1_500_000],
      ]) {
        const texts = Array(count).fill(unit.repeat(length))
        const json = written((_, out) => texts.forEach((text) => out.string(text)), 0, undefined)
        expect(String(json) === JSON.stringify(texts[0]).repeat(count)).to.equal(true)
      }
    }
  })

  it('are not touched by a later text, or by one that is written meanwhile', () => {
    let inner
    const outer = written(
      (_, out) => {
        out.string('é')
        inner = stringOf('inner')
        out.number(1)
      },
      0,
      undefined,
    )
    stringOf('a later one')
    expect([String(outer), inner]).to.deep.equal(['"é"1', '"inner"'])
  })

  it('hold nothing of a text that failed', () => {
    const fail = (_, out) => {
      out.string('secret')
      throw new Error('No.')
    }
    expect(() => written(fail, 0, undefined)).to.throw('No.')
    expect(numberOf(1)).to.equal('1')
  })
})
