import fc from 'fast-check'
import { regexOf } from '../validator.js'
import type { Choice } from './choice.js'
import type { Dice } from './dice.js'
import { statedFormat, suggestedFormat } from './format-samples.js'
import type { Scalars } from './types.js'

const AWKWARD = [
  ' ',
  'a\0b',
  `O'Neil "x" \\`,
  '%_(*[?+$&',
  'a,b;c=d/e <f>',
  'a\r\nb',
  ' Mixed Case ',
  'Åsa café',
  'Привет 世界 שלום',
  '😀',
  '\ud83d',
  '0',
  '-1',
  'constructor',
  '__proto__',
]

// One is past `varchar(255)`. The other is past a B-tree's row, and short enough for a URL.
const LONG = [256, 4000]

/** The longest text that is sent to meet a `maxLength`. */
const LONGEST = 100_000

/** What a `pattern` may ask for that fast-check cannot follow, as with a look-ahead. */
const STOCK = ['Aa1!', 'Aa1', 'A', '1', 'a-1']

const DIGITS = ['0', '-1', '0.01', '0.001', '2147483648', '9'.repeat(20), '9'.repeat(400)]

export const strings: Scalars = {
  *ordinary(choice, dice, name) {
    yield* (statedFormat(choice) ?? suggestedFormat(name))?.ordinary(dice, choice) ?? []
    const [least, most] = choice.range('Length')
    const length = Math.min(Math.max(least, 12), most)
    if (/password/i.test(name)) yield (STOCK[0] + dice.word(length)).slice(0, length)
    yield dice.word(length)
    yield String(1 + dice.below(99))
    yield* matching(choice, dice).sort((one, other) => Number(!one) - Number(!other))
    yield* choice.examples
    for (const start of STOCK) yield (start + dice.word(length, start)).slice(0, length)
  },

  edges(choice, dice) {
    const format = statedFormat(choice)
    if (format) return format.edges(dice, choice)
    const [least, most] = choice.range('Length')
    const hasPattern = choice.all('pattern').length > 0
    const lengths = [least, Math.max(least, 1), ...LONG, most].filter((one) => one <= LONGEST)
    const [sample = ''] = hasPattern ? matching(choice, dice).filter((one) => choice.fits(one)) : []
    const stretched = (length: number): string[] => {
      const spellings = [dice.word(length), sample.padEnd(length, sample.at(-1))]
      return spellings.filter((text) => text.length === length && choice.fits(text)).slice(0, 1)
    }
    return [
      ...AWKWARD.map((text) => text + dice.word(Math.max(0, least - [...text].length))),
      ...lengths.flatMap(stretched),
      // More bytes than characters, and longer still in upper case.
      ...(most <= LONGEST ? ['ß'.repeat(most)] : []),
      ...(hasPattern ? [sample, ...(choice.fits('a') ? [] : DIGITS)] : []),
    ]
  },

  *random(choice, dice) {
    if (statedFormat(choice)) return
    const [minLength, most] = choice.range('Length')
    if (minLength > most) return
    const unit = dice.pick(['grapheme', 'grapheme-ascii', 'binary'] as const)
    yield* dice.draw(fc.string({ unit, minLength, maxLength: Math.min(most, minLength + 30) }))
    yield* matching(choice, dice)
  },
}

const arbitraries = new WeakMap<Choice, fc.Arbitrary<string>[]>()

/** Some strings for each `pattern`, which may still break the schema's other rules. */
function matching(choice: Choice, dice: Dice): string[] {
  if (!arbitraries.has(choice)) {
    arbitraries.set(choice, choice.all<string>('pattern').flatMap(arbitraryOf))
  }
  const [least, most] = choice.range('Length')
  const drawn = arbitraries.get(choice)!.flatMap((arbitrary) => dice.draw(arbitrary, 8))
  const resized = drawn.map((text) => text.padEnd(least, text.at(-1)).slice(0, most))
  return [...drawn, ...resized]
}

function arbitraryOf(pattern: string): fc.Arbitrary<string>[] {
  // Without its assertions a pattern matches more, and what does not fit is dropped later.
  const plain = pattern.replace(
    /\\[^]|\(\?<?[=!](?:\\[^]|\[(?:\\[^]|[^\\\]])*]|[^\\()[])*\)/g,
    (part) => (part[0] === '(' || /^\\[bB]$/.test(part) ? '' : part),
  )
  try {
    return [fc.stringMatching(regexOf(plain) ?? new RegExp(plain), { size: 'small' })]
  } catch {
    // fast-check refuses what it cannot generate. The route's note asks for a value if none fits.
    return []
  }
}
