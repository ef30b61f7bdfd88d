// Unions nest, and each level quotes the one below.
const MAX_LENGTH = 200

/** The message of a union that no member takes, from the first objection of each. */
export function eitherOf(objections: readonly string[]): string {
  const short = (text: string) =>
    text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text
  return [...new Set(objections)].map(short).join('; or ')
}
