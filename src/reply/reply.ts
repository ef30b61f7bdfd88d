import { redirect } from './redirect.js'
import { statusBuilders, type StatusBuilders } from './status-builders.js'

interface MediaBuilders {
  readonly redirect: typeof redirect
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
})
