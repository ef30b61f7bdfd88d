import { someNode, type Standard } from '../library.js'

/**
 * A part of an ArkType schema, as versions 2 and 3 both have it. Its JSON Schema will not do: old
 * versions have none, and newer ones give up on a whole object for the sake of one field.
 */
export interface ArkNode extends Standard {
  readonly kind: string
  readonly inner: Inner
  readonly children: readonly ArkNode[]
  readonly meta: { readonly format?: string; readonly keyword?: string }
  /** What an `alias` stands for. */
  readonly resolution: ArkNode
  /** Whether the value is valid as far as that shows before any morph has run. */
  allows(value: unknown): boolean
}

interface Inner {
  readonly branches?: readonly ArkNode[]
  readonly unit?: unknown
  /** A `domain` or `proto` node holds the name or class itself, and an `intersection` that node. */
  readonly domain?: string | ArkNode
  readonly proto?: ArkNode | (abstract new () => unknown)
  readonly structure?: Structure
  readonly predicate?: readonly ArkNode[]
  /** Version 2 has a morph's input here, and version 3 as the first of `morphs`. */
  readonly in?: ArkNode
  readonly morphs?: readonly (ArkNode | { readonly kind?: undefined })[]
  readonly declaredOut?: ArkNode
}

export interface Structure {
  readonly props: readonly {
    readonly kind: 'required' | 'optional'
    readonly key: string | symbol
    readonly value: ArkNode
    readonly inner: object
  }[]
  readonly index?: readonly { readonly signature: ArkNode; readonly value: ArkNode }[]
  readonly sequence?: {
    readonly tuple: readonly { readonly kind: string; readonly node: ArkNode }[]
  }
  readonly undeclared?: string
}

/** The schemas that a union, an alias or a morph hands its input to. Others have none. */
export function delegatesOf(node: ArkNode): readonly ArkNode[] | undefined {
  if (node.kind === 'alias') return [node.resolution]
  if (node.kind === 'morph') return [node.inner.in ?? (node.inner.morphs![0] as ArkNode)]
  return node.inner.branches
}

export const changesValue = ({ kind, inner }: ArkNode): boolean =>
  kind === 'morph' || 'default' in inner || 'defaultables' in inner

export function contains(root: ArkNode, test: (node: ArkNode) => boolean): boolean {
  return someNode(root, (node) => (node.kind === 'alias' ? [node.resolution] : node.children), test)
}
