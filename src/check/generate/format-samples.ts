// Strings of a `format`. Hosts and addresses are reserved ones, since a handler may contact them.
import type { Choice } from './choice.js'
import type { Dice } from './dice.js'

interface Format {
  /** One value, in each spelling that a `pattern` may ask for. */
  ordinary(dice: Dice, choice: Choice): string[]
  edges(dice: Dice, choice: Choice): string[]
}

const DAY = 86_400_000
const FUTURE = Date.UTC(2040, 0, 1)

// prettier-ignore
const INSTANTS = [
  '1970-01-01T00:00:00Z', '1969-12-31T23:59:59Z', '2024-02-29T12:00:00Z', '2038-01-19T03:14:08Z',
  '0000-01-01T00:00:00Z', '0001-01-01T00:00:00Z', '9999-12-31T23:59:59Z',
].map(Date.parse)

function dated(spell: (iso: string) => string[], more: string[] = []): Format {
  const spellings = (time: number): string[] => spell(new Date(time).toISOString())
  return {
    ordinary(dice, choice) {
      const [earliest, latest] = choice.dates
      const time = FUTURE + dice.below(3000) * DAY
      return [time, earliest, latest].filter(Number.isFinite).flatMap(spellings)
    },
    edges: (_, choice) => [
      ...[...choice.dates.filter(Number.isFinite), ...INSTANTS].flatMap(
        (time) => spellings(time).find((text) => choice.fits(text)) ?? [],
      ),
      ...more,
    ],
  }
}

function fixed(ordinary: (dice: Dice) => string, ...edges: string[]): Format {
  return { ordinary: (dice) => [ordinary(dice)], edges: (dice) => [ordinary(dice), ...edges] }
}

function uuid(dice: Dice, version: number): string {
  const hex = (length: number): string => dice.word(length, '0123456789abcdef')
  return `${hex(8)}-${hex(4)}-${version}${hex(3)}-a${hex(3)}-${hex(12)}`
}

const email: Format = {
  ordinary: (dice) => [`${dice.word(8)}@example.com`, `${dice.word(1)}@example.com`],
  edges: (dice) => [
    `${dice.word(6)}+tag@example.com`,
    `O'${dice.word(6).toUpperCase()}@EXAMPLE.com`,
    `${dice.word(64)}@${dice.word(58)}.${dice.word(58)}.${dice.word(58)}.example.com`,
  ],
}

const uri: Format = {
  ordinary: (dice) => [`https://example.test/${dice.word(8)}`, 'http://a.test'],
  edges: (dice) => [
    'http://example.test',
    'https://example.test:8443/a%20b/%C3%A9?q=1&r=%25#top',
    `https://example.test/${dice.word(2100)}`,
  ],
}

const FORMATS: Record<string, Format> = {
  'date-time': dated(
    (iso) => [
      iso,
      ...['Z', '000Z', '000000Z'].map((end, index) => iso.slice(0, index ? -1 : -5) + end),
    ],
    ['2024-12-31T23:59:59.999-11:00', '2025-01-01T00:00:00+14:00'],
  ),
  date: dated((iso) => [iso.slice(0, 10)]),
  time: {
    ordinary: () => ['12:30:00Z', '12:30:00', '12:30'],
    edges: () => ['00:00:00Z', '23:59:59Z', '00:00:00', '23:59:59'],
  },
  duration: fixed((dice) => `P${1 + dice.below(30)}D`, 'PT0S', 'P9999Y'),
  uuid: {
    ordinary: (dice) => [4, 7, 1, 6].map((version) => uuid(dice, version)),
    edges: (dice) => [uuid(dice, 4), uuid(dice, 4).toUpperCase()],
  },
  email,
  'idn-email': email,
  uri,
  url: uri,
  iri: uri,
  'uri-reference': uri,
  hostname: fixed((dice) => `${dice.word(8)}.test`, 'a.b.c.example.test'),
  ipv4: fixed((dice) => `192.0.2.${dice.below(256)}`, '203.0.113.255'),
  ipv6: fixed((dice) => `2001:db8::${dice.below(9999)}`, `2001:db8${':ffff'.repeat(6)}`),
  byte: fixed((dice) => btoa(dice.word(9)), '', 'AA=='),
}

/** The format that a string states, if it is one of these. */
export function statedFormat(choice: Choice): Format | undefined {
  if (choice.all('contentEncoding').includes('base64')) return FORMATS.byte
  const name = choice.all<string>('format').find((one) => Object.hasOwn(FORMATS, one))
  return name === undefined ? undefined : FORMATS[name]
}

/** The format that a field's name suggests, for a rule that its schema cannot state. */
export function suggestedFormat(name: string): Format | undefined {
  if (/e-?mail$/i.test(name)) return email
  return /(url|uri|link|website)$/i.test(name) ? uri : undefined
}
