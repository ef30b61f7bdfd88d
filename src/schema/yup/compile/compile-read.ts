// Compiles the interpreter's loops. A field that cannot be compiled goes back to it alone.
import {
  acceptContainer,
  acceptScalar,
  constantsOf,
  entriesSource,
  isPlainContainer,
  isPlainVariant,
  variantSource,
  placeSource,
  visitSource,
  rootSlot,
  type Slot,
} from './accept-source.js'
import { Code, fieldSource, literal } from '../../generate/code.js'
import type {
  ArrayDescription,
  Description,
  ObjectDescription,
  RecordDescription,
  TupleDescription,
} from '../describe/description.js'
import { attached } from '../describe/attached.js'
import { childrenOf } from '../describe/kinds.js'
import { modeWithin, type Mode } from '../interpret/mode.js'
import { isSelfContained, orderOf } from '../interpret/field-order.js'
import type { Container, Loop, Run } from '../interpret/run-state.js'

/** Returns the clean value, and tells `run` what is wrong with it. */
export type Read = (value: unknown, run: Run) => unknown

export function compileRead(description: Description, mode: Mode): Read {
  const code = new Code()
  const slot = rootSlot(description, mode)
  return code.build('value, run', `let clean\n${readSource(code, slot)}\nreturn value`)
}

interface Entry {
  uses: number
  loop?: Loop
}

const entriesOf = attached<Container, Map<Mode, Entry>>(() => new Map())

function entryOf(description: Container, mode: Mode): Entry {
  const byMode = entriesOf(description)
  let entry = byMode.get(mode)
  if (!entry) byMode.set(mode, (entry = { uses: 0 }))
  return entry
}

// `lazy` and `when` may build a schema for one value only, which would not repay compiling.
const USES_BEFORE_COMPILING = 4

/** The compiled loop of a container that the interpreter has reached, if it is worth having. */
export function loopIfHot(description: Container, mode: Mode): Loop | undefined {
  const entry = entryOf(description, mode)
  return (
    entry.loop ?? (++entry.uses > USES_BEFORE_COMPILING ? loopOf(description, mode) : undefined)
  )
}

function loopOf(description: Container, mode: Mode): Loop {
  const entry = entryOf(description, mode)
  if (entry.loop) return entry.loop
  const code = new Code()
  const body = contentSource(code, description, mode)
  // An object's late fields come after its loop, and the interpreter then releases the checks.
  const isWhole = description.kind !== 'object' || !orderOf(description).late.length
  const release =
    isWhole && !childrenOf(description).every(isSelfContained) ? 'run.release(place)' : ''
  const source = `let clean\n${body}\nplace.content = result\n${release}\nreturn result`
  return (entry.loop = code.build<Loop>('value, place, run', source))
}

function contentSource(code: Code, description: Container, mode: Mode): string {
  switch (description.kind) {
    case 'object':
      return objectSource(code, description, mode)
    case 'array':
      return arraySource(code, description, mode)
    case 'tuple':
      return tupleSource(code, description, mode)
    case 'record':
      return recordSource(code, description, mode)
  }
}

/** Statements that replace the value in a slot by its clean form. */
export function readSource(code: Code, slot: Slot): string {
  const { description, name } = slot
  const branches: [condition: string, clean: string][] = []
  const scalar = acceptScalar(code, slot)
  if (scalar) branches.push([scalar, 'clean'])
  if (isPlainContainer(description, slot.mode)) {
    const loop = code.constant(loopOf(description, modeWithin(description, slot.mode)))
    branches.push([
      acceptContainer(code, description, name),
      `${loop}(${name}, ${placeSource(code, slot)}, run)`,
    ])
  }
  for (const [given, clean] of constantsOf(slot)) {
    branches.push([`${name} === ${given}`, code.constant(clean)])
  }
  const accepted = branches.map(
    ([condition, clean]) => `if (${condition}) ${name} = ${clean}\nelse `,
  )
  const interpreted = `${name} = ${visitSource(code, slot)}`
  if (isPlainVariant(description)) {
    const members = variantSource(code, slot, (member) => readSource(code, member), interpreted)
    accepted.unshift(`${members}\nelse `)
  }
  return accepted.join('') + interpreted
}

function objectSource(code: Code, object: ObjectDescription, mode: Mode): string {
  const { early, late } = orderOf(object)
  const fields = early.map(({ key, description }, index) => {
    const name = `field${index}`
    const slot: Slot = { description, mode, name, up: 'place', key: literal(key), within: 'object' }
    const source = `const given${index} = ${fieldSource(code, key)}
      let ${name} = given${index}
      ${readSource(code, slot)}`
    return { ...slot, source, unchanged: `Object.is(${name}, given${index})` }
  })
  const reusable = [
    ...fields.map(({ unchanged }) => unchanged),
    'value.constructor === Object',
    `${code.constant(hasOnly)}(value, ${code.constant(early.map(({ key }) => key))})`,
  ]
  // A literal is allocated at its full size at once, which assignments are not.
  return `${fields.map(({ source }) => source).join('\n')}
    let result
    if (${reusesInput(mode) && !late.length && reusable.join(' && ')}) {
      result = value
    } else if (${fields.map(({ name }) => `${name} !== undefined`).join(' && ') || 'true'}) {
      result = { ${fields.map(({ key, name }) => `${key}: ${name}`).join()} }
    } else {
      result = {}
      ${fields.map(({ key, name }) => `if (${name} !== undefined) result[${key}] = ${name}`).join('\n')}
    }`
}

/** Parsed JSON that is already clean is not copied: collecting a large copy costs more than checking. */
function reusesInput({ source }: Mode): boolean {
  return source === 'json'
}

/** Whether `value` has no other keys than these, and has them in this order. */
function hasOnly(value: object, keys: readonly string[]): boolean {
  let at = 0
  for (const key in value) {
    do if (at === keys.length) return false
    while (keys[at++] !== key)
  }
  return true
}

function arraySource(code: Code, { item }: ArrayDescription, mode: Mode): string {
  const slot: Slot = {
    description: item!,
    mode,
    name: 'item',
    up: 'place',
    key: 'index',
    within: 'array',
  }
  return `let result = ${reusesInput(mode) ? 'value' : '[]'}
    for (let index = 0; index < value.length && !run.full; index++) {
      const given = value[index]
      let item = given
      ${readSource(code, slot)}
      if (result !== value) result.push(item)
      else if (!Object.is(item, given)) (result = value.slice(0, index)).push(item)
    }`
}

function recordSource(code: Code, record: RecordDescription, mode: Mode): string {
  const slot: Slot = {
    description: record.values,
    mode,
    name: 'item',
    up: 'place',
    key: 'key',
    within: 'object',
  }
  const copy = `if (result === value) result = ${code.constant(entriesBefore)}(value, key)`
  const statements = `let item = given
    ${readSource(code, slot)}
    if (!Object.is(item, given)) ${copy}
    if (result !== value && item !== undefined) result[key] = item`
  return `let result = ${reusesInput(mode) ? 'value' : '{}'}
    ${entriesSource(code, record, mode, statements, copy)}`
}

function entriesBefore(value: Record<string, unknown>, end: string): object {
  const copy: Record<string, unknown> = {}
  for (const key of Object.keys(value)) {
    if (key === end) break
    copy[key] = value[key]
  }
  return copy
}

function tupleSource(code: Code, { items }: TupleDescription, mode: Mode): string {
  const reads = items.map((description, index) => {
    const slot: Slot = {
      description,
      mode,
      name: `item${index}`,
      up: 'place',
      key: `${index}`,
      within: 'array',
    }
    return `let ${slot.name} = value[${index}]\n${readSource(code, slot)}`
  })
  return `${reads.join('\n')}\nconst result = [${items.map((_, index) => `item${index}`).join()}]`
}
