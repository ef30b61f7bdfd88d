// Checks a reply and writes it in one pass. The generated code takes over the loops through fields
// and items, which are a library's slowest work. The library still checks each value in them.
import { onceEach } from '../../../primitives/once-each.js'
import type { JsonText } from '../../contract.js'
import { Code } from '../../generate/code.js'
import { listSource, objectSource } from '../../generate/write-json.js'
import type { Outline } from '../outline.js'
import {
  deferredWriter,
  isAlwaysWritten,
  textOrNothing,
  valueSource,
  type Absence,
} from './compile-text.js'
import { fieldsEntry, itemsEntry } from './outline-entry.js'

/** For a copy that `Rebuild` has made. The result gives `undefined` for one that is not valid. */
export function compileOutline(outline: Outline): (copy: unknown) => JsonText | undefined {
  const code = new Code()
  return textOrNothing(code.build('value, out', partSource(code, outline, 'value', 'throw')))
}

const INVALID = new Error('The value is not valid.')

/** A statement that writes the variable `name`. It throws if that is not valid. */
function partSource(code: Code, outline: Outline, name: string, absence: Absence): string {
  const whole = `const checked = ${outline.checkSource(code, name)}
    if (checked.issues?.length) throw ${code.constant(INVALID)}
    ${name} = checked.value;
    ${valueSource(code, outline.shape, name, absence)}`
  if (!outline.fields && !outline.item) return `{ ${whole} }`
  return `if (!${code.constant(loopOf(outline))}.run(${name}, out)) { ${whole} }`
}

/** For a value that the library must see as a whole, it writes nothing and gives `false`. */
const loopOf = onceEach((outline: Outline) =>
  deferredWriter((code) =>
    outline.fields ? fieldsSource(code, outline.fields()) : itemsSource(code, outline),
  ),
)

function fieldsSource(code: Code, fields: (readonly [string, Outline])[]): string {
  const pieces = fields.map(([key, field], index) => {
    const name = `field${index}`
    const optional = field.optional || !isAlwaysWritten(field.shape)
    const write = partSource(code, field, name, optional ? 'nothing' : 'throw')
    return { key, optional, source: `if (${name} !== undefined) { ${write} }` }
  })
  return `${fieldsEntry(fields)}\n${objectSource(pieces)}`
}

function itemsSource(code: Code, list: Outline): string {
  const item = partSource(code, list.item!(), 'item', 'null')
  return `${itemsEntry(code, list)}\n${listSource(`let item = value[index]\n${item}`)}`
}
