// Reads a Yup schema into a description. What it does not recognise, it leaves to Yup.
import { blueprintOf } from '../../../yup/blueprint.js'
import { attached } from './attached.js'
import type {
  Content,
  Describe,
  Description,
  Rule,
  ValueDescription,
  Wording,
} from './description.js'
import { isShaped } from './has-shape.js'
import { hasKnownInternals, isYupRef, isYupSchema, type Internals } from './internals.js'
import { describeOpaque } from './opaque.js'
import { contentOfBlueprint } from './read-blueprint.js'
import { conditionsOf, describeLazy, referenceOf } from './read-references.js'
import { choicesOf, rulesOf } from './recognise-rules.js'
import { defaultOf, readsParent, transformsOf } from './read-transforms.js'
import { typeErrorOf } from './read-type-error.js'
import { stockOf, testKindOf, transformKindOf, type Stock } from './stock.js'

export { isYupSchema }

/** Describes a Yup schema, `lazy` or reference. The same schema gives the same description. */
export const describe: Describe = attached((schema) => read(schema as Internals))

function read(schema: Internals): Description {
  if (isYupRef(schema)) return { kind: 'ref', reference: referenceOf(schema) }
  if (schema.type === 'lazy') return describeLazy(schema, describe)
  const stock = hasKnownInternals(schema) && stockOf(schema)
  if (!stock || !behavesAsStock(schema, stock)) return describeOpaque(schema, describe)

  const { spec, internalTests } = schema
  const typeError = typeErrorOf(schema, stock)
  const rules = rulesOf(schema, stock)
  if (!stock.typed && SCALARS.has(schema.type)) rules.unshift(checkOf(schema, typeError))
  const common = {
    kind: schema.type,
    schema,
    label: spec.label,
    meta: spec.meta,
    spec,
    ownParts: () => ownPartsOf(schema, stock),
    lineage: { family: internalTests.typeError, branch: schema._excludedEdges },
    nullable: spec.nullable,
    optional: spec.optional,
    default: defaultOf(schema),
    strict: spec.strict,
    strip: spec.strip,
    oneOf: choicesOf(internalTests.whiteList, schema._whitelist, spec.literal),
    notOneOf: choicesOf(internalTests.blacklist, schema._blacklist),
    rules,
    transforms: transformsOf(schema, stock),
    readsParent: readsParent(schema),
    conditions: conditionsOf(schema, describe),
    typeError,
    whenNull: { code: 'nullable', message: internalTests.nullable?.OPTIONS.message },
    whenAbsent: { code: 'optionality', message: internalTests.optionality?.OPTIONS.message },
  }
  return Object.assign(common, contentOf(schema, stock, rules)) as ValueDescription
}

/** A subclass that casts or validates in its own way must be left to do so. */
function behavesAsStock(schema: Internals, { bare, typed }: Stock): boolean {
  if (blueprintOf(schema)) return true
  if (schema._cast !== bare._cast || schema._validate !== bare._validate) return false
  if (!typed) return true
  if (schema.type === 'object') return typeof schema.fields === 'object'
  if (schema.type === 'array') return 'innerType' in schema
  return schema.type !== 'tuple' || Array.isArray(schema.spec.types)
}

const SCALARS = new Set(['string', 'number', 'boolean', 'date'])

/** `mixed({ type: 'string', check })` is a string that must pass `check` too. */
function checkOf(schema: Internals, { code, message }: Wording): Rule {
  const check = (value: unknown) => value == null || schema._typeCheck(value)
  return { kind: 'typeCheck', code, message: message ?? '${path} is invalid', holds: check }
}

function contentOf(schema: Internals, { typed }: Stock, rules: readonly Rule[]): Content {
  const { type, spec, fields = {} } = schema
  const blueprint = blueprintOf(schema)
  if (blueprint) return contentOfBlueprint(blueprint, describe)
  if (SCALARS.has(type)) return { kind: type as 'string' }
  if (!typed) return { kind: 'mixed', type, isType: (value) => schema._typeCheck(value) }
  if (type === 'array') return { kind: type, item: schema.innerType && describe(schema.innerType) }
  if (type === 'tuple') return { kind: type, items: spec.types!.map(describe) }

  const keys = Object.keys(fields)
  const declares = keys.length > 0
  const closed = spec.noUnknown || rules.some(({ kind }) => kind === 'closed')
  return {
    kind: 'object',
    fields: keys
      .filter((key) => fields[key] && key !== '__proto__')
      .map((key) => ({ key, description: describe(fields[key]!) })),
    keepsContent: !declares && !closed,
    shaped: declares || isShaped(schema),
    builtWhenAbsent:
      declares && !('default' in spec) && !(spec.optional && schema.internalTests.optionality),
  }
}

const CALLS_USER = new Set(['custom', 'compact', 'keys'])

function ownPartsOf(schema: Internals, stock: Stock): unknown[] {
  const { spec, tests, internalTests, transforms } = schema
  return [
    spec.default,
    !stock.typed && !blueprintOf(schema) && schema._typeCheck,
    ...[...Object.values(internalTests), ...tests].map((test) => test?.OPTIONS.message),
    ...tests.map((test) => !test.OPTIONS.facts && !testKindOf(test, stock) && test.OPTIONS.test),
    ...transforms.filter((transform) => CALLS_USER.has(transformKindOf(transform, stock))),
  ]
}
