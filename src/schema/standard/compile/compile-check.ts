// Checks input by an outline. The generated code takes over the loops through fields and items. The
// library still checks each value in them, and its issues are the ones that are told.
import { onceEach } from '../../../primitives/once-each.js'
import { Code, deferred, literal, type Deferred } from '../../generate/code.js'
import type { Outline } from '../outline.js'
import { fieldsEntry, itemsEntry } from './outline-entry.js'

/** An issue as the library makes it, before it is worded. */
interface Found {
  path?: readonly unknown[] | undefined
}

/** Gives the clean value, and adds to `issues`. `settings` are the library's own for this run. */
export type Check = (value: unknown, issues: Found[], settings: object) => unknown
/** The same for an object or a list, but it gives `false` for one that the library must see whole. */
type Loop = Deferred<Parameters<Check>, unknown>

export const compileCheck: (outline: Outline) => Check = onceEach((outline: Outline) => {
  const code = new Code()
  return code.build<Check>(PARAMETERS, `${partSource(code, outline, 'value')}\nreturn value`)
})

const PARAMETERS = 'value, issues, settings'

/** A statement that replaces the variable `name` with its clean value. `key` is source text. */
function partSource(code: Code, outline: Outline, name: string, key?: string): string {
  const whole = `const checked = ${outline.checkSource(code, name, 'settings')}
    if (checked.issues?.length) for (const issue of checked.issues) issues.push(issue)
    ${name} = checked.value`
  const check =
    outline.fields || outline.item
      ? `const looped = ${code.constant(loopOf(outline))}.run(${name}, issues, settings)
        if (looped) ${name} = looped
        else { ${whole} }`
      : whole
  if (key === undefined) return `{ ${check} }`
  return `{
    const before = issues.length
    ${check}
    if (issues.length > before) ${code.constant(placeUnder)}(${key}, issues, before)
  }`
}

function placeUnder(key: string | number, issues: Found[], from: number): void {
  for (const issue of issues.slice(from)) issue.path = [key, ...(issue.path ?? [])]
}

const loopOf = onceEach((outline: Outline): Loop =>
  deferred(() => {
    const code = new Code()
    const { fields } = outline
    return code.build(
      PARAMETERS,
      fields ? fieldsSource(code, fields()) : itemsSource(code, outline),
    )
  }),
)

function fieldsSource(code: Code, fields: (readonly [string, Outline])[]): string {
  const checks = fields.map(([key, field], index) => {
    const name = `field${index}`
    return `if (${name} !== undefined) {
      ${partSource(code, field, name, literal(key))}
      clean[${literal(key)}] = ${name}
    }`
  })
  return `${fieldsEntry(fields)}
    const clean = {}
    ${checks.join('\n')}
    return clean`
}

function itemsSource(code: Code, list: Outline): string {
  return `${itemsEntry(code, list, 'settings')}
    const clean = new Array(value.length)
    for (let index = 0; index < clean.length; index++) {
      let item = value[index]
      ${partSource(code, list.item!(), 'item', 'index')}
      clean[index] = item
    }
    return clean`
}
