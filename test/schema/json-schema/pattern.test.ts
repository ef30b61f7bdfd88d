/* eslint-disable no-useless-escape */
import { expect } from 'chai'
import fc from 'fast-check'
import { patternOf } from '../../../src/schema/json-schema/pattern.js'

describe('a JSON Schema pattern', () => {
  for (const [regex, pattern] of [
    [/^[a-c]+$/g, '^[a-c]+$'],
    [/^#[a-z\d]b$/i, '^#[A-Za-z\\d][Bb]$'],
    [/a.b/s, 'a[\\s\\S]b'],
    [/a|b/y, '^(?:a|b)'],
    [/^\@[\w-.\_]\-$/, '^@[\\w\\-._]-$'],
    [/^\p{L}+$/u, '^\\p{L}+$'],
    [/\p{L}/, undefined],
    [/(a)\1/i, undefined],
    [/k/iu, undefined],
    [/a\n^b/m, undefined],
    [/a{/, undefined],
  ] as const) {
    it(`of ${regex} is ${pattern}`, () => expect(patternOf(regex)).to.equal(pattern))
  }

  it('matches what the regular expression matches, whatever its flags', () => {
    const pieces = String.raw`a B . ^ $ | + ? \d \w \W \b \. \- \@ \n [a-c] [^a] [-b] [^-B] [\w-.] [Z-a] [\W] [\^a] (a|B) (?<n>b) (?=a) (?<!b) {2}`
    const sources = fc.array(fc.constantFrom(...pieces.split(' ')), { minLength: 1, maxLength: 4 })
    const texts = fc.array(
      fc.string({ unit: fc.constantFrom(...'aAbBz1.-@_^\n\r'), maxLength: 4 }),
      { minLength: 20, maxLength: 20 },
    )
    let written = 0
    const property = fc.property(sources, fc.subarray([...'gimsy']), texts, (parts, flags, all) => {
      let regex
      try {
        regex = new RegExp(parts.join(''), flags.join(''))
      } catch {
        return
      }
      const pattern = patternOf(regex)
      if (pattern === undefined) return
      written++
      for (const text of all) {
        expect(new RegExp(pattern, 'u').test(text), pattern).to.equal(text.search(regex) >= 0)
      }
    })
    fc.assert(property, { seed: 4, numRuns: 2000 })
    expect(written).to.be.above(1000)
  })
})
