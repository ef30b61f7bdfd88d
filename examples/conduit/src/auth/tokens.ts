import { createSecretKey } from 'node:crypto'
import { errors, jwtVerify, SignJWT } from 'jose'

export interface Tokens {
  sign(userId: string): Promise<string>
  /** The user's id, or undefined if the token is malformed, expired or signed with another key. */
  verify(token: string): Promise<string | undefined>
}

const alg = 'HS256'

export function createTokens(secret: string, lifetime = '7 days'): Tokens {
  const key = createSecretKey(secret, 'utf8')
  return {
    sign: (userId) =>
      new SignJWT()
        .setProtectedHeader({ alg })
        .setSubject(userId)
        .setIssuedAt()
        .setExpirationTime(lifetime)
        .sign(key),

    async verify(token) {
      try {
        return (await jwtVerify(token, key, { algorithms: [alg] })).payload.sub
      } catch (error) {
        if (error instanceof errors.JOSEError) return undefined
        throw error
      }
    },
  }
}
