import { replyFor } from '../reply/from-thrown.js'
import { boundedIssues, type Problem } from '../reply/problem.js'
import { discardBody, type ReplyValue } from '../reply/reply-value.js'
import { statusReply } from '../reply/status-builders.js'
import { challengesOf, type StepDefinition } from '../step/definition.js'
import type { Alternative } from './plan.js'

const CHALLENGE = 'www-authenticate'

/** The 401s that one request has had from the alternatives of `anyOf`. */
export class Attempts {
  readonly #refused: { alternative: Alternative; reply: ReplyValue }[] = []

  add(alternative: Alternative, reply: ReplyValue): void {
    discardBody(reply)
    this.#refused.push({ alternative, reply })
  }

  /** The one 401 that stands for those of all of a step's alternatives. */
  refusal(anyOf: StepDefinition): ReplyValue {
    const own = this.#refused.filter(({ alternative }) => alternative.anyOf === anyOf)
    const challenges = own.flatMap(
      ({ alternative, reply }) => challengesIn(reply) ?? challengesOf([alternative.step]),
    )
    const problems = own.flatMap(({ reply }) =>
      reply.kind === 'problem' ? [reply.body as Problem] : [],
    )
    const details = new Set(problems.flatMap(({ detail }) => detail ?? []))
    const errors = [...new Set(problems.flatMap((problem) => problem.errors ?? []))]
    return statusReply(401, [...details].join(' ') || undefined, {
      headers: { [CHALLENGE]: [...new Set(challenges)].join(', ') || undefined },
      problem: errors.length > 0 ? { errors: boundedIssues(errors) } : {},
    })
  }
}

function challengesIn({ headers }: ReplyValue): string[] | undefined {
  const given = Object.entries(headers).find(([name]) => name.toLowerCase() === CHALLENGE)?.[1]
  return given ? [given].flat().map(String) : undefined
}

/** The 401 that a thrown value asks for, if it does. */
export function thrownUnauthorized(error: unknown): ReplyValue | undefined {
  const reply = replyFor(error)
  return reply?.status === 401 ? reply : undefined
}
