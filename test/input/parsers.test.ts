// The parsers that are our own, against the platform's.
import { expect } from 'chai'
import fc from 'fast-check'
import { MIMEType } from 'node:util'
import { object } from 'yup'
import { DEFAULT_LIMITS } from '../../src/exchange/limits.js'
import { ChunkList } from '../../src/input/body/chunk-list.js'
import { parseHeaderValue } from '../../src/input/body/header-value.js'
import { readParts } from '../../src/input/body/read-parts.js'
import { FieldCollector } from '../../src/input/field-collector.js'
import { parseUrlEncoded } from '../../src/input/url-encoded.js'
import { pointerTo } from '../../src/schema/pointer.js'
import { parseNumber } from '../../src/schema/text/number.js'

const SEED = Number(process.env.SEED ?? 3)
const RUNS = Number(process.env.RUNS ?? 1)
const textOf = (...scraps: string[]) =>
  fc.array(fc.constantFrom(...scraps), { maxLength: 12 }).map((all) => all.join(''))

describe('the parser of queries', () => {
  const readers = { schemas: [object()], names: [] }
  function parse(search: string) {
    const query = new FieldCollector('query', readers, DEFAULT_LIMITS)
    parseUrlEncoded(search, query)
    return query.fields
  }

  it('agrees with URLSearchParams, but refuses the bytes that it would replace', () => {
    const search = textOf(...'ab&&==+%;2', '%26', '%3d', '%2B', '%C3%A9', '%E9', '%zz', '__proto__')
    const property = fc.property(search, (text) => {
      const theirs = new URLSearchParams(text)
      if ([...theirs].join().includes('\uFFFD')) {
        return void expect(() => parse(text)).to.throw('not valid UTF-8')
      }
      const ours = Object.entries(parse(text)).map(([name, held]) => [name, [held].flat()])
      const names = [...new Set(theirs.keys())]
      expect(ours).to.have.deep.members(names.map((name) => [name, theirs.getAll(name)]))
    })
    fc.assert(property, { seed: SEED, numRuns: 2000 * RUNS })
  })

  it('keeps each value once, and changes no prototype, whatever the brackets', () => {
    const name = textOf('a', '[', ']', '[]', '[0]', '[a]', '[99999]', '[__proto__]', 'constructor')
    const leaves = (tree) => (typeof tree === 'string' ? tree : Object.values(tree).flatMap(leaves))
    const property = fc.property(fc.array(name, { maxLength: 6 }), (names) => {
      const fields = parse(names.map((one, index) => `${one}=${index}`).join('&'))
      expect(leaves(fields)).to.have.members(names.map((_, index) => `${index}`))
      expect(Object.keys(Object.prototype)).to.eql([])
    })
    fc.assert(property, { seed: SEED, numRuns: 1000 * RUNS })
  })
})

describe('the parser of header parameters', () => {
  it('agrees with MIMEType on what is well formed', () => {
    const token = fc.stringMatching(/^[\w!#$%&'*+.^`|~-]{1,6}$/)
    // A quote that is followed by `;` or the end closes the value, as browsers escape no backslash.
    const quoted = textOf(...'aZ ;=,/é', '\\"a').map((text) => `"${text}"`)
    const parameter = fc.tuple(fc.constantFrom(';', '; ', ' ;\t'), token, fc.oneof(token, quoted))
    const parameters = fc.uniqueArray(parameter, { selector: ([, name]) => name.toLowerCase() })
    const property = fc.property(token, token, parameters, (type, subtype, all) => {
      const header = `${type}/${subtype}${all.map(([gap, k, v]) => `${gap}${k}=${v}`).join('')}`
      const [ours, theirs] = [parseHeaderValue(header), new MIMEType(header)]
      expect([ours.type, ...ours.parameters]).to.eql([theirs.essence, ...theirs.params])
    })
    fc.assert(property, { seed: SEED, numRuns: 1000 * RUNS })
  })

  it('gives only text that was sent, whatever is malformed', () => {
    const property = fc.property(textOf(...'a/;;=="" \\', 'b=', '\\"'), (header) => {
      for (const [name, value] of parseHeaderValue(header).parameters) {
        expect(header).to.include(name)
        expect(header.replaceAll('\\', '')).to.include(value.replaceAll('\\', ''))
      }
    })
    fc.assert(property, { seed: SEED, numRuns: 2000 * RUNS })
  })
})

describe('the splitter of multipart bodies', () => {
  async function partsOf(bytes: Buffer, boundary: string, size: number) {
    async function* chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
    }
    const parts: [string | undefined, string][] = []
    await readParts(chunks(), boundary, (headers) => {
      const held = new ChunkList()
      const name = parseHeaderValue(headers.get('content-disposition')).parameters.get('name')
      return {
        write: (chunk) => held.add(chunk),
        end: () => void parts.push([name, `${held.take()}`]),
      }
    })
    return parts
  }

  it('gives back the files that FormData has written, in chunks of any size', async () => {
    const contents = fc.array(textOf(...'\r\n-aé', '\r\n--', '\r\n\r\n', 'a'.repeat(99)), {
      minLength: 1,
    })
    const property = fc.asyncProperty(
      contents,
      fc.integer({ min: 1, max: 99 }),
      async (all, size) => {
        const form = new FormData()
        all.forEach((content, index) => form.append(`${index}`, new Blob([content])))
        const written = new Response(form)
        const boundary = new MIMEType(written.headers.get('content-type')!).params.get('boundary')!
        const parts = await partsOf(Buffer.from(await written.arrayBuffer()), boundary, size)
        expect(parts).to.eql(all.map((content, index) => [`${index}`, content]))
      },
    )
    await fc.assert(property, { seed: SEED, numRuns: 100 * RUNS })
  })

  const head = (name: string) => `Content-Disposition: form-data; name=${name}\r\n`
  const next = `${head('b')}\r\n2\r\n--x--`
  for (const [name, text, content] of [
    ['a part with headers only', `--x\r\n${head('a')}\r\n--x\r\n${next}`, ''],
    ['an empty part', `--x\r\n${head('a')}\r\n\r\n--x\r\n${next}`, ''],
    ['padding after a boundary', `--x \t\r\n${head('a')}\r\n1\r\n--x \r\n${next} \r\n`, '1'],
    ['a folded header', `--x\r\n${head('\r\n a')}\r\n1\r\n--x\r\n${next}`, '1'],
  ]) {
    it(`reads ${name}`, async () => {
      for (let size = 1; size <= text.length; size++) {
        expect(await partsOf(Buffer.from(text), 'x', size)).to.eql([
          ['a', content],
          ['b', '2'],
        ])
      }
    })
  }

  for (const [name, text] of [
    ['text after a boundary', `--xy\r\n${next}`],
    ['headers that run into the next boundary', `--x\r\n${head('a')}--x\r\n${next}`],
  ]) {
    it(`refuses ${name}`, async () => {
      const error = await partsOf(Buffer.from(text), 'x', 5).catch((thrown) => thrown)
      expect(error.status).to.equal(400)
    })
  }
})

describe('the parser of numbers', () => {
  it('agrees with Number on decimal text, and takes nothing else', () => {
    const property = fc.property(textOf(...'0179/:.-e ', '9'.repeat(7)), (text) => {
      const isDecimal = /^\S+$/.test(text) && Number.isFinite(Number(text))
      expect(parseNumber(text)).to.equal(isDecimal ? Number(text) : undefined)
    })
    fc.assert(property, { seed: SEED, numRuns: 2000 * RUNS })
  })
})

describe('a pointer', () => {
  it('stops at the last key that fits in 1,024 characters', () => {
    expect(pointerTo(['a', ' '.repeat(1e6), 0])).to.equal('#/a')
    expect(pointerTo(['a'.repeat(1022), 0])).to.have.length(1024)
    expect(pointerTo(['a'.repeat(1023)])).to.equal('#')
  })
})
