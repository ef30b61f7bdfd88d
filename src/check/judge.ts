import type { MediaType, Response } from '../openapi/types.js'
import { isInRanges } from '../primitives/media-range.js'
import type { JsonSchema } from '../schema/json-schema/types.js'
import { needsCredentials, type Caller } from './credentials.js'
import type { Outcome } from './send.js'
import type { Target } from './targets.js'
import type { CheckFailure } from './types.js'
import { isJsonType } from './write-request.js'

export interface Fault {
  readonly check: CheckFailure['check']
  readonly message: string
  /** Alike for all requests that show the same fault of a route. */
  readonly identity: string
}

export function succeeded({ response, broken }: Outcome): boolean {
  return !broken && response !== undefined && Math.floor(response.status / 100) === 2
}

/** What is wrong with one reply, if anything. */
export function judge(target: Target, caller: Caller, outcome: Outcome): Fault | undefined {
  const { response, broken, errors } = outcome
  if (broken === 'timeout') return fault('timeout', 'It gave no answer in time.')
  if (!response || broken || response.status >= 500) {
    const message = broken
      ? 'It closed the connection before the end of its reply.'
      : `It answered ${response!.status}.`
    return fault('server-error', message, errors.length > 0 ? originOf(errors[0]) : message)
  }

  const { status } = response
  const isGuarded = needsCredentials(target.security) && !target.route.lostGuard
  if (caller === 'anonymous' && isGuarded && succeeded(outcome)) {
    return fault('security', `It needs credentials, but answered ${status} without any.`, '')
  }

  // `default` stands for whatever may be thrown, so it declares no status in particular.
  const { responses } = target.operation
  const declared = responses[status] ?? responses[`${String(status)[0]}XX`]
  if (declared) return judgeReply(target, declared, response, outcome)
  if (target.route.info.inferred) return undefined
  return fault('status', `It answered ${status}, which it does not declare.`)
}

function judgeReply(
  { method, validator, route }: Target,
  { headers = {}, content }: Response,
  response: NonNullable<Outcome['response']>,
  { text, events }: Outcome,
): Fault | undefined {
  const breaks = (how: string, identity = how): Fault =>
    fault(
      'reply',
      `Its ${response.status} breaks the document: ${how}`,
      `${response.status} ${identity}`,
    )
  const against = (schema: JsonSchema, json: unknown): Fault | undefined => {
    const found = validator.mismatch(schema, json)
    return found && breaks(`at ${found.pointer}: ${found.detail}`, found.rule)
  }

  const missing = Object.keys(headers).find(
    (name) => headers[name]!.required && !response.headers.has(name),
  )
  if (missing) return breaks(`it lacks the header ${missing}.`)
  if (method === 'HEAD') return undefined
  // Express gives a redirect a line of text.
  if (!content)
    return text && response.status < 300
      ? breaks('it has a body, and none is declared.')
      : undefined

  const type = essenceOf(response.headers.get('content-type') ?? '')
  if (!type && !text) {
    // The document cannot say that a status comes both with a body and without.
    const { inferred, replies } = route.info
    const mayBeEmpty = replies.some(
      ({ status, kind }) => status === response.status && kind === 'empty',
    )
    return inferred || mayBeEmpty || '*/*' in content ? undefined : breaks('it has no body.')
  }
  const media = mediaFor(content, type)
  if (!media)
    return breaks(`its type is ${type || 'missing'}, not ${Object.keys(content).join(' or ')}.`)

  const data = dataSchemaOf(media)
  if (data) return events.map((event) => against(data, event)).find(Boolean)
  if (!isJsonType(type)) return undefined
  const json = parseJson(text)
  return json === undefined ? breaks('its body is not JSON.') : against(media.schema, json)
}

function essenceOf(type: string): string {
  return type.split(';')[0]!.trim().toLowerCase()
}

/** The most exact entry that covers a type. */
function mediaFor(content: Record<string, MediaType>, type: string): MediaType | undefined {
  const covering = Object.keys(content).filter((range) => isInRanges(type, [essenceOf(range)]))
  const [best] = covering.sort((one, other) => one.split('*').length - other.split('*').length)
  return best === undefined ? undefined : content[best]
}

/** The schema of the data of one server-sent event. */
function dataSchemaOf({ 'x-itemSchema': item }: MediaType): JsonSchema | undefined {
  type Event = { properties?: { data?: { contentSchema?: JsonSchema } } }
  const kinds = (item?.anyOf ?? (item ? [item] : [])) as Event[]
  if (kinds.length === 0) return undefined
  return { anyOf: kinds.map((kind) => kind.properties?.data?.contentSchema ?? {}) }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

export function fault(check: Fault['check'], message: string, identity = message): Fault {
  return { check, message, identity: `${check} ${identity}` }
}

/** Tells errors apart by kind and place. A message often quotes the input, so it comes last. */
function originOf(error: unknown): string {
  const { name, code, stack, message = error } = Object(error) as Error & { code?: unknown }
  const frames = String(stack)
    .split('\n')
    .filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line))
  const place = frames.find((line) => !/node_modules|[( ]node:/.test(line))
  const wording = place || code ? '' : String(message).replace(/".*"|'.*'|\d+/gs, '')
  return [name, code, place, wording].join(' ')
}
