/** What is printed in place of a credential. */
export const REDACTED = 'REDACTED'

export function isSecretName(name: string): boolean {
  return /authorization|token|jwt|secret|passw|api.?key|cookie|session|\bsid$/i.test(name)
}

/** The credentials that a run has seen, to be taken out of all that it prints. */
export class Secrets {
  readonly #texts = new Set<string>()

  add(text: string): void {
    if (!text) return
    const encoded = encodeURIComponent(text.replace(/\p{Cs}/gu, ''))
    for (const spelling of [text, encoded, JSON.stringify(text).slice(1, -1)]) {
      if (spelling) this.#texts.add(spelling)
    }
  }

  /** Adds a field that the user supplies, and the parts of it that a handler may quote alone. */
  addField(name: string, value: unknown): void {
    if (value === undefined) return
    const text = String(value)
    const [, scheme, token = ''] = /^(\w+) +(\S+)$/.exec(text) ?? []
    const login = /^basic$/i.test(scheme ?? '') ? Buffer.from(token, 'base64').toString() : ''
    const cookies =
      name === 'cookie' ? text.split(/;\s*/).map((pair) => pair.replace(/^.*?=/, '')) : []
    // Taking a tenant's `1` or a language's `en` out of every stack would leave nothing to read.
    const shortest = isSecretName(name) || /key|auth/i.test(name) ? 3 : 6
    for (const part of [text, token, login, login.replace(/^.*?:/, ''), ...cookies]) {
      if (part.length >= shortest) this.add(part)
    }
  }

  redact(text: string): string {
    const found = [...this.#texts].filter((secret) => text.includes(secret))
    return found
      .sort((one, other) => other.length - one.length)
      .reduce((rest, secret) => rest.replaceAll(secret, REDACTED), text)
  }
}
