import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'

export interface Passwords {
  hash(password: string): Promise<string>
  matches(password: string, hash: string): Promise<boolean>
}

interface Cost {
  N: number
  r: number
  p: number
}

/** Each hash holds its own cost and salt, so that the cost can rise without locking anyone out. */
export function createPasswords(cost: Cost = { N: 2 ** 14, r: 8, p: 5 }): Passwords {
  return {
    async hash(password) {
      const salt = randomBytes(16).toString('hex')
      const key = await derive(password, salt, cost)
      return ['scrypt', cost.N, cost.r, cost.p, salt, key.toString('hex')].join(':')
    },

    async matches(password, hash) {
      const [, N, r, p, salt = '', key = ''] = hash.split(':')
      const derived = await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) })
      return timingSafeEqual(derived, Buffer.from(key, 'hex'))
    },
  }
}

function derive(password: string, salt: string, cost: Cost): Promise<Buffer> {
  const options = { ...cost, maxmem: 256 * cost.N * cost.r }
  return new Promise((resolve, reject) => {
    // One keyboard sends "é" as one code point, another as two.
    scrypt(password.normalize('NFKC'), salt, 32, options, (error, key) =>
      error ? reject(error) : resolve(key),
    )
  })
}
