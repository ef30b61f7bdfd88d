import { fieldOf } from '../own-field.js'
import type { Container, ListVariant, ObjectVariant, Variant } from './shape.js'

/** The variants of one shape that hold other values. In a union they are its members. */
export interface Members {
  readonly lists: readonly ListVariant[]
  readonly objects: readonly ObjectVariant[]
  readonly hasOpaque: boolean
  /** A field whose value alone tells the objects apart, as in a discriminated union. */
  readonly tag: { readonly key: string; readonly members: Map<unknown, ObjectVariant> } | undefined
}

const known = new WeakMap<readonly Variant[], Members>()

export function membersOf(variants: readonly Variant[]): Members {
  let members = known.get(variants)
  if (!members) {
    const lists = variants.filter((variant) => variant.kind === 'list')
    const objects = variants.filter((variant) => variant.kind === 'object')
    const hasOpaque = variants.some(({ kind }) => kind === 'opaque')
    const tag = objects.length > 1 ? tagOf(objects) : undefined
    known.set(variants, (members = { lists, objects, hasOpaque, tag }))
  }
  return members
}

/** The only member that `value` can belong to, where that shows without a look at its content. */
export function soleMember(value: object, members: Members): Container | undefined {
  const { lists, objects, hasOpaque, tag } = members
  if (hasOpaque) return undefined
  if (Array.isArray(value)) return lists.length === 1 ? lists[0] : undefined
  return objects.length === 1 ? objects[0] : tag?.members.get(fieldOf(value, tag.key))
}

function tagOf(objects: readonly ObjectVariant[]): Members['tag'] {
  for (const key of objects[0]!.fields.keys()) {
    const members = new Map<unknown, ObjectVariant>()
    const isTag = objects.every((member) => {
      const field = member.fields.get(key)
      if (!field?.required) return false
      return field.shape.variants().every((variant) => {
        if (variant.kind !== 'literal' || members.has(variant.value)) return false
        members.set(variant.value, member)
        return true
      })
    })
    if (isTag) return { key, members }
  }
  return undefined
}
