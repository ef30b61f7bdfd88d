import { inspect } from 'node:util'
import { masked } from './credentials.js'
import { curlOf } from './curl.js'
import { mapLeaves } from './generate/drafts.js'
import { printable } from './printable.js'
import { REDACTED, type Secrets } from './secrets.js'
import type { Call, Finding } from './session.js'
import type { Input } from './targets.js'
import type { CheckFailure } from './types.js'
import { isScalar } from './validator.js'
import { writeRequest, type WrittenRequest } from './write-request.js'

/** Where a development server is most often found. */
const ORIGIN = 'http://localhost:3000'

/** A finding as the user gets it: without credentials, and safe to print. */
export async function failureOf(
  { route, fault, call, after }: Finding,
  secrets: Secrets,
  basePath: string,
): Promise<CheckFailure> {
  const shown = (text: string, most: number): string => {
    const safe = printable(secrets.redact(text))
    return safe.length > most ? `${safe.slice(0, most)}...` : safe
  }
  const requests = await Promise.all(
    [after ?? [], call].flat().map((one) => redacted(one, secrets)),
  )
  const { body, ...request } = requests.at(-1)!
  const { response, errors, text } = call.outcome
  return {
    route: route.name,
    check: fault.check,
    message: shown(fault.message, 500),
    ...(errors.length > 0 && {
      cause: shown(errors.map((error) => describe(error)).join('\n'), 20_000),
    }),
    request: { ...request, ...(body && { body: body.toString() }) },
    ...(response && { response: { status: response.status, body: shown(text, 300) } }),
    curl: requests.map((one) => curlOf(one, ORIGIN + basePath)).join('\n'),
  }
}

/** The request written again, so that a secret is found before it is encoded. */
async function redacted(
  { target, input, supplied }: Call,
  secrets: Secrets,
): Promise<WrittenRequest> {
  const clean = mapLeaves(input, (leaf) => (typeof leaf === 'string' ? secrets.redact(leaf) : leaf))
  return writeRequest(target, clean as Input, masked(supplied, REDACTED))
}

/** An error's stack, what a database adds to it, and its causes. */
function describe(error: unknown, depth = 0): string {
  if (typeof error !== 'object' || error === null) return String(error)
  const { stack, message, code, detail, cause } = error as Record<string, unknown>
  const lines = [
    typeof stack === 'string'
      ? stack
      : inspect(error, { maxStringLength: null, breakLength: Infinity }),
  ]
  if (typeof message === 'string' && !lines[0]!.includes(message)) lines.unshift(message)
  for (const [name, value] of Object.entries({ code, detail }))
    if (isScalar(value)) lines.push(`${name}: ${value}`)
  if (cause !== undefined && depth < 3) lines.push(`Caused by: ${describe(cause, depth + 1)}`)
  return lines.join('\n')
}
