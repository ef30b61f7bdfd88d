// The bodies to send. Each is built from a share of its full size, to show how its cost grows.
import { gzipSync } from 'node:zlib'

const MiB = 2 ** 20 - 1024
const repeat = (item, count) => `${item},`.repeat(Math.floor(count) - 1) + item
const list = (item, count) => `[${repeat(item, count)}]`
const filling = (item, bytes) => list(item, bytes / (item.length + 1))

const ROW = '{"a":"Ada.Lovelace.1815","b":"ada@example.com","c":"London"}'
const longKey = (bytes) => `{"${' '.repeat(bytes)}":${list('"x"', 100)}}`
const manyKeys = (count) => `{${Array.from({ length: count }, (_, key) => `"k${key}":[]`)}}`

const part = (disposition, content, type) =>
  `--b\r\nContent-Disposition: form-data; ${disposition}\r\n` +
  `${type ? `Content-Type: ${type}\r\n` : ''}\r\n${content}\r\n--b--\r\n`

/** How each step is sent one field, whose text is JSON or a list with commas. */
const WRITERS = {
  json: (name, text) => ({ type: 'application/json', body: `{"${name}":${text}}` }),
  urlencoded: (name, text) => ({
    type: 'application/x-www-form-urlencoded',
    body: `${name}=${text}`,
  }),
  multipart: (name, text) => ({
    type: 'multipart/form-data; boundary=b',
    body: gzipSync(part(`name=${name}`, text, /^[[{]/.test(text) && 'application/json')),
    encoding: 'gzip',
  }),
}

/** What every cost is compared with: 1 MiB of ordinary rows, sent to the same step. */
export const ordinary = (step) => (WRITERS[step] ?? WRITERS.json)('rows', filling(ROW, MiB))

const field = (step, name, key, textOf) => ({
  step,
  name,
  build(share) {
    const text = textOf(share)
    return { ...WRITERS[step](key, text), text: /^\d/.test(text) ? `[${text}]` : text }
  },
})

// "The most" is just under the default limit on values, which is twice as high in multipart.
const forEachStep = Object.keys(WRITERS).flatMap((step) => {
  const most = step === 'multipart' ? 2 : 1
  const numbers = (count) => (step === 'json' ? list('1', count) : repeat('1', count))
  return [
    ['1 MiB of {}', 'rows', (share) => filling('{}', share * MiB)],
    ['the most {}', 'rows', (share) => list('{}', share * 65_000 * most)],
    ['450 KB of wrong {}', 'whole', (share) => filling('{}', share * 450_000)],
    ['the most wrong {}', 'whole', (share) => list('{}', share * 65_000 * most)],
    ['1 MiB of 1', 'numbers', (share) => numbers((share * MiB) / 2)],
    ['the most 1', 'numbers', (share) => numbers(share * 260_000 * most)],
    ['the most 1, past max(100)', 'ids', (share) => numbers(share * 260_000 * most)],
    ['the most wrong items', 'numbers', (share) => list('"x"', share * 260_000 * most)],
    ['a key of a million spaces', 'map', (share) => longKey(share * 1e6)],
    ['80,000 keys', 'map', (share) => manyKeys(share * 80_000)],
    ['a string of 1 MiB for a record', 'map', (share) => `"${'a'.repeat(share * MiB)}"`],
  ].map((row) => field(step, ...row))
})

/** For every schema. */
export const AGAINST_SCHEMAS = [
  ...forEachStep,
  field('multipart', '12 MB of {} for a string', 'title', (share) => filling('{}', share * 12e6)),
  field('multipart', '30 MB of 1, past max(100)', 'ids', (share) => repeat('1', share * 15e6)),
  field('multipart', 'a key of 30 MiB', 'map', (share) => longKey(share * 30 * MiB)),
]

const spaces = (share) => ' '.repeat(share * MiB)
const multipart = (body) => ({ type: 'multipart/form-data; boundary=b', body })
const inBytes = (step, name, build) => ({ step, name, build, bytewise: true })
const IN_BYTES = '1 MiB in chunks of one byte'

/** These cost the same under any schema. */
export const AGAINST_PARSERS = [
  field('json', '1 MiB of [', 'rows', (share) => '['.repeat(share * MiB)),
  field('json', 'a fault after 1 MiB of 1', 'numbers', (share) => `${filling('1', share * MiB)}x`),
  field('urlencoded', '1 MiB of %', 'title', (share) => '%'.repeat(share * MiB)),
  field('urlencoded', '1 MiB of &', 'title', (share) => '&'.repeat(share * MiB)),
  field(
    'urlencoded',
    'a name of 1 MiB of []',
    'title',
    (share) => `&rows${'[]'.repeat((share * MiB) / 2)}`,
  ),
  field('multipart', '30 MB of [', 'rows', (share) => '['.repeat(share * 30e6)),
  inBytes('json', IN_BYTES, (share) => WRITERS.json('title', `"${spaces(share)}"`)),
  inBytes('urlencoded', IN_BYTES, (share) => WRITERS.urlencoded('title', spaces(share))),
  inBytes('multipart', IN_BYTES, (share) => multipart(part('name=title', spaces(share)))),
  inBytes('raw', IN_BYTES, (share) => ({ type: 'a/b', body: spaces(share) })),
  inBytes('raw', `${IN_BYTES}, gzip`, (share) => ({
    type: 'a/b',
    body: gzipSync(spaces(share), { level: 0 }),
    encoding: 'gzip',
  })),
  inBytes('stream', IN_BYTES, (share) => ({ type: 'a/b', body: spaces(share) })),
]
