import type { Result, StandardIssue } from '../library.js'
import { contains, delegatesOf, type ArkNode, type Structure } from './arktype-node.js'

interface ArkIssue extends StandardIssue {
  readonly expected?: string
  /** The value as text, or a word for it. */
  readonly actual?: string
  /** The faults of each rule or member, where an issue joins several. */
  readonly errors?: readonly ArkIssue[]
}

/** Version 2 quotes the value in its messages, in several ways. */
export function issuesOf(issue: ArkIssue): StandardIssue[] {
  const { code, path } = issue
  return [{ code, path, message: withoutValues(issue.message, issue) }]
}

// `string.json.parse` passes on the words of `JSON.parse`, which quote the text.
const SYNTAX_ERROR = / \(SyntaxError: .*\)$/s

function withoutValues(message: string, { actual, errors = [] }: ArkIssue): string {
  const rest = errors.reduce(withoutValues, message).replace(SYNTAX_ERROR, '')
  if (actual === 'missing') return rest
  return rest.replaceAll(` (was ${actual})`, '').replaceAll(`(${actual}) must be`, 'must be')
}

/**
 * The issues of the first part at fault, in a value that `node` does not allow. ArkType cannot be
 * told to stop early, but `allows` does, and builds nothing.
 */
export function firstFaults(node: ArkNode, value: unknown): readonly StandardIssue[] {
  const isHolder = typeof value === 'object' && value !== null
  const structure = isHolder ? structureFor(node, value) : undefined
  for (const [key, part] of structure ? partsOf(structure, value as object) : []) {
    const inner = (value as Record<PropertyKey, unknown>)[key]
    if (part.allows(inner)) continue
    return firstFaults(part, inner).map((issue) => ({
      ...issuesOf(issue)[0]!,
      path: [key, ...(issue.path ?? [])],
    }))
  }
  return Array.from((node['~standard'].validate(value) as Result).issues ?? [])
}

// ArkType keeps a kilobyte for each morph that fails, and runs them all.
const MOST_MORPHS = 50_000

type Part = [path: PropertyKey[], node: ArkNode, value: unknown]

/** The issues of the first morph that fails, in a value with too many to let ArkType list all. */
export function firstMorphFaults(node: ArkNode, value: unknown): StandardIssue[] | undefined {
  const parts = [...morphedParts([[], node, value], new Map())]
  for (const [path, part, inner] of parts.length > MOST_MORPHS ? parts : []) {
    const { issues } = part['~standard'].validate(inner) as Result
    if (!issues) continue
    return Array.from(issues, (issue) => ({
      ...issuesOf(issue)[0]!,
      path: [...path, ...(issue.path ?? [])],
    }))
  }
  return undefined
}

function* morphedParts(whole: Part, hasMorph: Map<ArkNode, boolean>): Iterable<Part> {
  const [path, node, value] = whole
  if (!hasMorph.has(node))
    hasMorph.set(
      node,
      contains(node, ({ kind }) => kind === 'morph'),
    )
  if (!hasMorph.get(node)) return
  // Only ArkType can tell which of several members a value is.
  const [structure, other] = typeof value === 'object' && value !== null ? structuresOf(node) : []
  if (!structure || other || Boolean(structure.sequence) !== Array.isArray(value))
    return yield whole
  for (const [key, part] of partsOf(structure, value as object)) {
    yield* morphedParts(
      [[...path, key], part, (value as Record<PropertyKey, unknown>)[key]],
      hasMorph,
    )
  }
  if (node.kind === 'morph') yield whole
}

/** In a union, that of the first member whose constant fields are the value's. */
function structureFor(node: ArkNode, value: object): Structure | undefined {
  const structures = structuresOf(node).filter(
    ({ sequence }) => Boolean(sequence) === Array.isArray(value),
  )
  if (structures.length === 1) return structures[0]
  return structures.find(({ props }) =>
    props.every(
      ({ kind, key, value: part }) =>
        kind !== 'required' || !isConstant(part) || part.allows(value[key as keyof object]),
    ),
  )
}

const isConstant = (node: ArkNode): boolean =>
  (node.inner.branches ?? [node]).every(({ kind }) => kind === 'unit')

const structuresOf = (node: ArkNode): Structure[] =>
  delegatesOf(node)?.flatMap(structuresOf) ?? (node.inner.structure ? [node.inner.structure] : [])

function* partsOf(structure: Structure, value: object): Iterable<[PropertyKey, ArkNode]> {
  const { props, index = [], sequence } = structure
  for (const prop of props) if (prop.key in value) yield [prop.key, prop.value]
  for (const { signature, value: part } of index) {
    for (const key of Object.keys(value)) if (signature.allows(key)) yield [key, part]
  }
  if (!sequence) return
  const [items, { length }] = [sequence.tuple, value as unknown[]]
  const spread = items.findIndex(({ kind }) => kind === 'variadic')
  for (let at = 0; at < length; at++) {
    const item =
      items[spread < 0 || at < spread ? at : Math.max(spread, items.length - length + at)]
    if (item) yield [at, item.node]
  }
}
