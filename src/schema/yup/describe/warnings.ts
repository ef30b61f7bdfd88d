// Mistakes in a schema that can be seen when its route is built. No `lazy` is called.
import { attached } from './attached.js'
import { isShaped, NEEDED_VERSION } from './has-shape.js'
import { hasKnownInternals, isYupRef, type Internals } from './internals.js'
import { innerSchemasOf } from './peek.js'
import { referenceOf } from './read-references.js'
import { stockOf } from './stock.js'

/** Gives a sentence for each. It throws for a reply whose fields cannot be told. */
export function yupWarnings(schema: object, inReply: boolean): readonly string[] {
  return (inReply ? ofReply : ofInput)(schema)
}

const ofInput = attached((schema: object) => warningsIn(schema, false))
const ofReply = attached((schema: object) => warningsIn(schema, true))

function warningsIn(root: object, inReply: boolean): string[] {
  const warnings = new Set<string>()
  const seen = new Set<object>()
  const visit = (schema: Internals, path: readonly string[]) => {
    if (seen.has(schema) || isYupRef(schema)) return
    seen.add(schema)
    const inner = innerSchemasOf(schema)
    if (inReply && schema.type === 'object' && schema.fields && !inner.length) isShaped(schema)
    if (inReply && schema.spec?.meta?.writeOnly && !schema.spec.strip) {
      warnings.add(`"${path.join('.')}" is writeOnly, but a reply declares it, and so it is sent.`)
    }
    if (schema.type !== 'lazy' && !isUnderstood(schema)) warnings.add(UNKNOWN_YUP)
    for (const [key, head] of unseenReferencesIn(schema)) {
      warnings.add(
        `"${[...path, key].join('.')}" is compared with ref('${head}'), which its object does not declare. ` +
          'Undeclared keys are dropped before tests run, so declare it.',
      )
    }
    for (const [key, one] of inner)
      visit(one as Internals, key === undefined ? path : [...path, key])
  }
  visit(root as Internals, [])
  return [...warnings]
}

const UNKNOWN_YUP =
  `A schema comes from a version or build of Yup whose rules cannot be read: ${NEEDED_VERSION}, ` +
  'not compiled to ES5. Yup itself checks the values, more slowly, and the document lacks the rules.'

function isUnderstood(schema: Internals): boolean {
  const stock = hasKnownInternals(schema) && stockOf(schema)
  return Boolean(stock && !stock.unreadable)
}

/** A key that a condition or a `ref()` field reads is kept for it, and so tests see it too. */
function unseenReferencesIn({ fields }: Internals): [key: string, head: string][] {
  if (!fields) return []
  const all = Object.entries(fields) as [string, Internals][]
  const unseen: [string, string][] = []
  for (const [key, field] of all) {
    for (const head of siblingsIn(comparedWith(field))) {
      if (!Object.hasOwn(fields, head)) unseen.push([key, head])
    }
  }
  if (!unseen.length) return unseen
  const kept = all.flatMap(([, field]) =>
    siblingsIn([field, ...(field?.conditions?.flatMap(({ refs }) => refs ?? []) ?? [])]),
  )
  return unseen.filter(([, head]) => !kept.includes(head))
}

/** The references among a field's bounds and choices. Every field of an app is asked at its start. */
function comparedWith(field: Partial<Internals> | undefined): unknown[] {
  const references: unknown[] = []
  const note = (value: unknown): unknown => isYupRef(value) && references.push(value)
  field?._whitelist?.forEach?.(note)
  field?._blacklist?.forEach?.(note)
  for (const test of field?.tests ?? []) {
    const params = test.OPTIONS?.params
    for (const name in params) note(params[name])
  }
  return references
}

function siblingsIn(values: readonly unknown[]): string[] {
  if (!values.length) return []
  const references = values.filter(isYupRef).map(referenceOf)
  return references.filter(({ target }) => target === 'sibling').map(({ head }) => head)
}
