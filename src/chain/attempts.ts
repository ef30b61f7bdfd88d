import type { ServerResponse } from 'node:http'
import { replyFor } from '../reply/from-thrown.js'
import { boundedIssues, type Problem } from '../reply/problem.js'
import { discardBody, type ReplyValue } from '../reply/reply-value.js'
import { statusReply } from '../reply/status-builders.js'
import { challengesOf, type StepDefinition } from '../step/definition.js'
import type { Alternative } from './plan.js'

const CHALLENGE = 'www-authenticate'

/** The 401s that one request has had from the alternatives of `anyOf`. */
export class Attempts {
  readonly #refused: { anyOf: StepDefinition; reply: ReplyValue; challenges: string[] }[] = []

  constructor(private readonly response: ServerResponse) {}

  add(alternative: Alternative, reply: ReplyValue): void {
    const { response } = this
    discardBody(reply)
    // Passport leaves its refusal on the response too, where a later success must not find it.
    const left = response.getHeader(CHALLENGE)
    response.removeHeader(CHALLENGE)
    response.statusCode = 200
    const given = Object.entries(reply.headers).find(([name]) => name.toLowerCase() === CHALLENGE)
    const challenges = [given?.[1] ?? left ?? challengesOf([alternative.step])].flat().map(String)
    this.#refused.push({ anyOf: alternative.anyOf, reply, challenges })
  }

  /** The one 401 that stands for those of all of a step's alternatives. */
  refusal(anyOf: StepDefinition): ReplyValue {
    const own = this.#refused.filter((one) => one.anyOf === anyOf)
    const challenges = new Set(own.flatMap((one) => one.challenges))
    const problems = own.flatMap(({ reply }) =>
      reply.kind === 'problem' ? [reply.body as Problem] : [],
    )
    const details = new Set(problems.flatMap(({ detail }) => detail ?? []))
    const errors = [...new Set(problems.flatMap((problem) => problem.errors ?? []))]
    return statusReply(401, [...details].join(' ') || undefined, {
      headers: { [CHALLENGE]: [...challenges].join(', ') || undefined },
      problem: errors.length > 0 ? { errors: boundedIssues(errors) } : {},
    })
  }
}

/** The 401 that a thrown value asks for, if it does. */
export function thrownUnauthorized(error: unknown): ReplyValue | undefined {
  const reply = replyFor(error)
  return reply?.status === 401 ? reply : undefined
}
