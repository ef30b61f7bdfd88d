// Describes a schema whose internals are not recognised, from what Yup's typings publish.
import { ValidationError, mixed } from 'yup'
import type { AnyObjectSchema, ArraySchema, Schema, ValidateOptions } from 'yup'
import { blueprintOf } from '../../../yup/blueprint.js'
import type {
  Describe,
  Description,
  OpaqueDescription,
  Rule,
  Scope,
  Transform,
} from './description.js'
import { isShaped } from './has-shape.js'
import { contentOfBlueprint } from './read-blueprint.js'
import { isFromScalar } from './read-transforms.js'

const anything = () => mixed().nullable()

export function describeOpaque(given: object, describe: Describe): OpaqueDescription {
  const schema = given as Schema
  let unconditional: Description | undefined
  return {
    kind: 'opaque',
    schema,
    label: schema.spec?.label,
    meta: schema.spec?.meta,
    needs: (schema.deps ?? []).map((path) => path.split(/[.[]/)[0]!),
    resolve(scope) {
      const resolved = schema.resolve(scope)
      if (resolved !== schema) return outline(resolved, describe)
      return (unconditional ??= outline(schema, describe))
    },
  }
}

/** We still walk objects and arrays, so that nothing undeclared gets in or out. */
function outline(schema: Schema, describe: Describe): Description {
  const { spec = {} as Partial<Schema['spec']>, type } = schema
  const unworded = { code: 'typeError', message: undefined }
  const common = {
    schema,
    spec,
    label: spec.label,
    meta: spec.meta,
    strict: spec.strict ?? false,
    strip: spec.strip ?? false,
    nullable: true,
    optional: true,
    default: { computed: true, get: (scope?: Scope) => schema.getDefault(scope) as unknown },
    oneOf: undefined,
    notOneOf: undefined,
    readsParent: false,
    conditions: undefined,
    typeError: unworded,
    whenNull: unworded,
    whenAbsent: unworded,
    rules: [validation(schema, false)],
    transforms: [cast(schema)],
  }
  const blueprint = blueprintOf(schema)
  if (blueprint) return { ...common, ...contentOfBlueprint(blueprint, describe) }

  switch (type) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'date':
      return { ...common, kind: type }
    case 'object': {
      const object = schema as AnyObjectSchema
      const fields = Object.entries(visible(object.fields as Record<string, object> | undefined))
      const closed = closedRules(object)
      return {
        ...common,
        kind: type,
        fields: fields
          .filter(([key]) => key !== '__proto__')
          .map(([key, field]) => ({ key, description: describe(field) })),
        keepsContent: !fields.length && !closed.length,
        // Only a reply asks, so only a reply fails if Yup cannot say.
        get shaped() {
          return fields.length > 0 || isShaped(object)
        },
        builtWhenAbsent: false,
        rules: [...closed, ...common.rules],
        transforms: [cast(object.pick([]))],
      }
    }
    case 'array': {
      const array = schema as ArraySchema<unknown[], object>
      const item = array.describe().innerType && describe(visible(array.innerType))
      return { ...common, kind: type, item, transforms: [cast(array.of(anything()))] }
    }
    case 'tuple': {
      const types = visible((spec as { types?: object[] }).types)
      const bare = schema.clone({ types: types.map(anything) } as object)
      const own = { rules: [validation(bare, false)], transforms: [cast(bare)] }
      return { ...common, ...own, kind: type, items: types.map(describe) }
    }
    default: {
      const isType = (value: unknown) => schema.isType(value)
      return { ...common, kind: 'mixed', type, isType, rules: [validation(schema, true)] }
    }
  }
}

function visible<Content>(content: Content | undefined): Content {
  if (content) return content
  throw new Error('This version of Yup does not show what its objects and arrays hold.')
}

function closedRules(object: AnyObjectSchema): Rule[] {
  const stripsUnknown = (object.spec as { noUnknown?: boolean } | undefined)?.noUnknown
  const message = '${path} has unknown keys: ${unknown}'
  return object
    .describe()
    .tests.filter(({ name }) => name === 'exact' || (name === 'noUnknown' && stripsUnknown))
    .map(({ name }) => ({ kind: 'closed', code: name!, message }))
}

function cast(schema: Schema): Transform {
  const scalar = ['string', 'number', 'boolean', 'date'].includes(schema.type)
  return {
    kind: 'custom',
    apply(value, original, scope) {
      // Text that we could not convert may still suit one of the user's transforms.
      const retry = scalar && typeof original === 'string' && !schema.isType(value)
      if (scalar && !retry && value !== null && !schema.isType(value)) return value
      const given = retry ? original : schema.type === 'object' ? withoutInherited(value) : value
      try {
        return schema.cast(given, { ...scope, assert: false, stripUnknown: false }) as unknown
      } catch (error) {
        if (schema.type === 'object' && isFromScalar(error)) return given
        throw error
      }
    },
  }
}

/** Yup takes a key such as `constructor` for one of its fields, and throws. */
function withoutInherited(value: unknown): unknown {
  const isInherited = (key: string) => key in Object.prototype
  if (typeof value !== 'object' || !value || !Object.keys(value).some(isInherited)) return value
  return Object.fromEntries(Object.entries(value).filter(([key]) => !isInherited(key)))
}

function validation(schema: Schema, recursive: boolean): Rule {
  return {
    kind: 'custom',
    code: 'custom',
    message: undefined,
    run({ value, ...given }, done, threw) {
      const options = { ...given, recursive, strict: true }
      schema.validate(value, options as ValidateOptions).then(
        () => done(null),
        (error: unknown) => (ValidationError.isError(error) ? done(error) : threw(error)),
      )
    },
  }
}
