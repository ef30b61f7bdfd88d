import { contentReply, type ContentOptions } from './content.js'
import { essenceOf } from './choose-type.js'
import { WholeContent } from './text-reply.js'
import type { AsGiven, HeaderValues, Media, Reply } from '../types.js'
import { stageOf } from '../reply-value.js'

type Fragment = Reply<number, Media<'text/html'>>

type HtmlValue =
  string | number | bigint | boolean | null | undefined | Fragment | readonly HtmlValue[]

/**
 * Sends HTML. As a template tag it escapes every value, but for other `reply.html` fragments.
 * `null`, `undefined` and `false` insert nothing.
 *
 * @example
 * reply.html`<ul>${users.map((user) => reply.html`<li>${user.name}</li>`)}</ul>`
 */
export function html(
  template: TemplateStringsArray,
  ...values: readonly HtmlValue[]
): Reply<200, Media<'text/html'>, {}>
/**
 * Sends a string as HTML, unescaped, or gives a fragment a status and headers.
 *
 * @example
 * reply.html(reply.html`<p>No page is named ${name}</p>`, { status: 404 })
 */
export function html<Status extends number = 200, Fields extends HeaderValues = {}>(
  markup: string | Fragment,
  options?: ContentOptions<Status, Fields>,
): Reply<AsGiven<Status>, Media<'text/html'>, AsGiven<Fields>>
export function html(first: unknown, ...rest: readonly unknown[]): Reply {
  if (isTemplate(first)) {
    const parts = first.raw.map((raw, index) => (first[index] ?? raw) + render(rest[index]))
    return page(parts.join(''))
  }
  return page(typeof first === 'string' ? first : markupOf(first), rest[0] as ContentOptions)
}

function page(markup: string, options: ContentOptions = {}): Reply {
  return contentReply('media', new WholeContent(markup, { stated: 'text/html' }), options)
}

function isTemplate(value: unknown): value is TemplateStringsArray {
  return Array.isArray(value) && 'raw' in value && Object.isFrozen(value)
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
}

function render(value: unknown): string {
  if (value === undefined || value === null || value === false) return ''
  if (Array.isArray(value)) return value.map(render).join('')
  if (stageOf(value)) return markupOf(value)
  return String(value).replace(/[&<>"']/g, (character) => ENTITIES[character]!)
}

function markupOf(fragment: unknown): string {
  const body = stageOf(fragment) === 'unchecked' ? (fragment as Reply).body : undefined
  const { type, payload } = (body ?? {}) as Partial<WholeContent>
  // Only a media reply is asked: the body of a JSON reply may be a client's own data.
  const isMedia = (fragment as { kind?: string } | undefined)?.kind === 'media'
  if (isMedia && typeof payload === 'string' && essenceOf(type ?? '') === 'text/html')
    return payload
  throw new TypeError('reply.html takes strings and other reply.html fragments.')
}
