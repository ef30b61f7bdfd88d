import type { Choice } from './choice.js'
import type { Scalars } from './types.js'

/** A file in a form, or a body of bytes. */
export class Upload {
  constructor(
    readonly name: string,
    readonly type: string,
    /** One character for each byte. */
    readonly content: string,
  ) {}

  /** A schema takes a file for a string, and its `maxLength` for a size. */
  toJSON(): string {
    return this.content
  }
}

// A real image of one pixel, for a handler that decodes what it gets.
const PNG = atob(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==',
)

const CONTENTS: Record<string, string> = {
  'image/png': PNG,
  'text/csv': 'id,name\n1,a\n',
  'application/json': '{}',
}

/** A media type in a range such as `image/*`. */
export function typeIn(range: string): string {
  if (!range.endsWith('/*')) return range
  const types: Record<string, string> = {
    image: 'image/png',
    text: 'text/plain',
    '*': 'application/octet-stream',
  }
  return types[range.slice(0, -2)] ?? `${range.slice(0, -1)}octet-stream`
}

/** A small file of each type that is allowed, with those first that have real content. */
function usual(choice: Choice): Upload[] {
  const types = [...new Set(choice.all<string>('contentMediaType').map(typeIn))]
  return (types.length > 0 ? types : ['text/plain'])
    .sort((one, other) => Number(other in CONTENTS) - Number(one in CONTENTS))
    .map((type) => {
      const content = (CONTENTS[type] ?? 'text\n').slice(0, choice.range('Length')[1])
      return new Upload(`file.${type === 'text/plain' ? 'txt' : type.split('/')[1]}`, type, content)
    })
}

const BYTES = String.fromCharCode(...Array(256).keys())

export const uploads: Scalars = {
  ordinary: usual,

  edges(choice, dice) {
    const { name, type, content } = usual(choice)[0]!
    const size = Math.min(choice.range('Length')[1], 100_000)
    const names = ['file', `O'Neil "100%" (1).${name}`, `世界 é.${name}`, dice.word(300) + name]
    const contents = ['', '\0\xff', content.slice(0, content.length / 2), content.padEnd(size, 'a')]
    return [
      ...usual(choice),
      ...names.map((other) => new Upload(other, type, content)),
      ...contents.map((other) => new Upload(name, type, other)),
    ]
  },

  random(choice, dice) {
    const { name, type } = dice.pick(usual(choice))!
    return [new Upload(name, type, dice.word(dice.below(200), BYTES))]
  },
}
