import { anyOf } from '../schema/json-schema/any-of-all-of.js'
import { groupBy } from '../schema/json-schema/group-by.js'
import type { Content, MediaType } from './types.js'

export type Body = readonly [type: string, media: MediaType]

/** Bodies of one media type become a union. */
export function contentOf(bodies: readonly Body[]): Content {
  const merged = [...groupBy(bodies, ([type]) => type)].map(([type, same]): Body => {
    const all = same.map(([, media]) => media)
    const items = all.map((media) => media['x-itemSchema'] ?? {})
    const events = all[0]!['x-itemSchema'] && { 'x-itemSchema': anyOf(items) }
    const named = all.flatMap(({ examples }) => Object.entries(examples ?? {}))
    const examples = named.length > 0 && { examples: Object.fromEntries(named) }
    const schema = anyOf(all.map((media) => media.schema))
    return [type, { ...all[0], schema, ...events, ...examples }]
  })
  return Object.fromEntries(merged)
}

/** A body that no schema describes. */
export function bytesOf(type: string): Body {
  if (/^[^;]*[/+]json\s*(?:;|$)/i.test(type)) return [type, { schema: {} }]
  const isText = /^text\//i.test(type)
  return [type, { schema: { type: 'string', ...(!isText && { format: 'binary' }) } }]
}
