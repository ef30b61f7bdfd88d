import { expect } from 'chai'
import fc from 'fast-check'
import { string } from 'yup'
import { isUrl } from '../../../src/schema/yup/interpret/formats.js'

describe('url()', () => {
  it("gives Yup's verdict", () => {
    const { regex } = string().url().describe().tests[0].params
    const text = (...pieces) =>
      fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((list) => list.join(''))
    const url = fc.tuple(
      fc.constantFrom('http://', 'HTTPS://', 'ftp://', '//', '//', 'file://', ''),
      fc.constantFrom('', '', '', 'a:b@', '%41@', '%4@', '@', 'a@b@'),
      fc.oneof(
        text('a', 'a.', 'b.c', '1', '.', '-', '_', 'é', 'K'),
        text('1.', '255.', '256.', '01.', '1.1.', '1'),
        fc.constant('a.b'),
      ),
      fc.constantFrom('', '', '', ':', ':80', ':x'),
      text('/', '/', 'a', '?', '#', '%20', '%', '@', ' ', '\ue000', '[', '\n'),
    )
    let valid = 0
    fc.assert(
      fc.property(
        url.map((parts) => parts.join('')),
        (candidate) => {
          expect(isUrl(candidate)).to.equal(regex.test(candidate))
          if (isUrl(candidate)) valid++
        },
      ),
      { seed: 2, numRuns: 20_000 },
    )
    expect(valid).to.be.above(1000)
  })

  // Anything but linear time would not end.
  for (const [start, piece] of [
    ['', 'a.'],
    ['', 'a'],
    ['', 'a:'],
    ['', '1.'],
    ['a.b/', 'a/'],
    ['a.b?', '%20'],
  ]) {
    it(`refuses a megabyte of "${piece}"`, () => {
      expect(isUrl(`http://${start}${piece.repeat(2 ** 20 / piece.length)} `)).to.equal(false)
    })
  }
})
