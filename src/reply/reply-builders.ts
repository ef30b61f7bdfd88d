import { event } from './media/event.js'
import { events } from './media/events.js'
import { file } from './media/file-reply.js'
import { html } from './media/html.js'
import { redirect } from './redirect.js'
import { statusBuilders, type StatusBuilders } from './status-builders.js'
import { stream } from './media/stream.js'
import { text } from './media/text-reply.js'

interface MediaBuilders {
  readonly redirect: typeof redirect
  readonly text: typeof text
  readonly html: typeof html
  readonly file: typeof file
  readonly stream: typeof stream
  readonly events: typeof events
  readonly event: typeof event
}

/**
 * Builds replies. From 400, no body or a string gives an RFC 9457 problem.
 *
 * @example
 * reply.created(user, { headers: { location: `/users/${user.id}` } })
 * reply.notFound('No such user')
 */
export const reply: StatusBuilders & MediaBuilders = Object.freeze({
  ...statusBuilders,
  redirect,
  text,
  html,
  file,
  stream,
  events,
  event,
})
