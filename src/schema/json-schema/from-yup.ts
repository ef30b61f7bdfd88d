import type { Description, LazyDescription, ValueDescription } from '../yup/describe/description.js'
import { targetOf } from '../yup/describe/unwrap-lazy.js'
import { branchesOf, isFactory } from './branches.js'
import { anyOf, NOT_NULL, orNull } from './any-of-all-of.js'
import { conditionalSchema, joinBranches } from './when-schema.js'
import { asJson, notesOf } from './notes.js'
import { allowsNull, defaultOf, type Position } from './presence.js'
import {
  Definition,
  isRecord,
  JSON_TEXT,
  type JsonSchema,
  type Views,
  type Converter,
} from './types.js'
import { allowsEmptyToo, overrideOf, valueSchema } from './value-schema.js'

type Annotated = Exclude<Description, { kind: 'ref' }>

// How far to follow a function that builds a new schema for each level.
const MAX_FACTORIES = 2

/** Turns Yup schemas into JSON Schema. One document has one, so that definitions are shared. */
export class YupConverter {
  readonly #defined = [new Map<Description, Views>(), new Map<Description, Views>()] as const
  readonly #open: Views[] = []
  #factories = 0

  /** `convertAny` is for the schemas, of any library, that stand inside `meta({ jsonSchema })`. */
  constructor(private readonly convertAny: Converter) {}

  /** Gives `undefined` for a field that does not cross the wire in this view. */
  readonly convert = (description: Description, at: Position): JsonSchema | undefined => {
    if (description.kind === 'ref') return at.view === 'input' ? undefined : {}
    if ('resolve' in description) {
      const target = targetOf(description)
      const inner = (within: Position): JsonSchema | undefined =>
        overrideOf(description, within.view, this.convertAny) ??
        (target ? this.convert(target, within) : {})
      if (description.kind === 'opaque' && target) return inner(at)
      if (description.kind === 'lazy' && target) return this.#follow(description, at, inner)
      return this.#annotate(description, at, inner)
    }
    if (description.conditions && !description.meta?.jsonSchema)
      return this.#branch(description, at)
    return description.strip && at.parent && at.view === 'output'
      ? undefined
      : this.#value(description, at)
  }

  #value(description: ValueDescription, outer: Position): JsonSchema {
    const at = { view: outer.view, strict: outer.strict || description.strict }
    const build = (within: Position): JsonSchema =>
      overrideOf(description, within.view, this.convertAny) ??
      valueSchema(description, within, this.convert)
    const named = idOf(description) !== undefined
    let schema = named ? this.#annotate(description, at, build) : build(at)

    if (allowsEmptyToo(description, at)) schema = anyOf([schema, { const: '' }])
    if (allowsNull(description)) schema = orNull(schema)
    else if (description.kind === 'mixed' && !named && Object.keys(schema).length === 0) {
      schema = NOT_NULL
    }
    const fallback = at.view === 'input' ? asJson(defaultOf(description)) : undefined
    return {
      ...schema,
      ...(fallback !== undefined && { default: fallback }),
      ...(!named && notesOf(description.meta)),
      ...(description.transforms.some(({ kind }) => kind === 'json') && { [JSON_TEXT]: true }),
    }
  }

  #branch(description: ValueDescription, at: Position): JsonSchema | undefined {
    const notes = notesOf(description.meta)
    const branches = branchesOf(description, at.parent)
    if (!branches) return { ...conditionalSchema(description, at.view), ...notes }
    // A branch is a changed copy, so its `id` is not its own.
    const meta = (branch: Description): Description =>
      'meta' in branch && branch.meta?.id === description.meta?.id
        ? { ...branch, meta: { jsonSchema: branch.meta?.jsonSchema } }
        : branch
    const schemas = branches.map((branch) => this.convert(meta(branch), at)).filter(isRecord)
    return schemas.length > 0 ? { ...joinBranches(description, schemas), ...notes } : undefined
  }

  #follow(lazy: LazyDescription, at: Position, build: Build): JsonSchema {
    const added = isFactory(lazy) ? 1 : 0
    if (this.#factories + added > MAX_FACTORIES) return notesOf(lazy.meta)
    this.#factories += added
    const schema = this.#define(lazy, at, build)
    this.#factories -= added
    return schema
  }

  #annotate(description: Annotated, at: Position, build: Build): JsonSchema {
    if (idOf(description) !== undefined) return this.#define(description, at, build)
    return { ...build(at), ...notesOf(description.meta) }
  }

  #define(description: Annotated, at: Position, build: Build): JsonSchema {
    const defined = this.#defined[at.strict ? 1 : 0]
    const known = defined.get(description) ?? this.#enclosing(description)
    if (known) return { $ref: known[at.view] }

    const id = idOf(description)
    const views = { input: new Definition('input', id), output: new Definition('output', id) }
    defined.set(description, views)
    const claimant = at.strict ? { ...description, strict: true } : description
    for (const definition of Object.values(views)) {
      definition.claim = id === undefined ? undefined : { description: claimant, views }
    }
    this.#open.push(views)
    for (const definition of Object.values(views)) {
      const { minLength, ...body } = build({ view: definition.view, strict: at.strict }) ?? {}
      // `required()` adds it to a string, which must not make that another schema.
      const nonEmpty = minLength === 1 && body.type === 'string'
      definition.body = { ...body, ...(minLength !== undefined && !nonEmpty && { minLength }) }
      definition.notes = { ...(nonEmpty && { minLength }), ...notesOf(description.meta) }
    }
    this.#open.pop()
    return { $ref: views[at.view] }
  }

  /** A factory builds its schema anew inside itself: only the `id` says that it is the same. */
  #enclosing(description: Annotated): Views | undefined {
    const id = idOf(description)
    if (this.#factories === 0 || id === undefined) return undefined
    const keys = (one: Description | undefined): unknown =>
      one?.kind === 'object' ? one.fields.map(({ key }) => key).join() : one?.kind
    return this.#open.find(
      ({ input }) => input.name === id && keys(input.claim?.description) === keys(description),
    )
  }
}

type Build = (at: Position) => JsonSchema | undefined

function idOf({ meta }: Annotated): string | undefined {
  return typeof meta?.id === 'string' && meta.id !== '' ? meta.id : undefined
}
