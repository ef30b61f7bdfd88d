import { Bearer, services, step } from 'yupera'
import { createPasswords } from './auth/passwords.js'
import type { Tokens } from './auth/tokens.js'
import type { Queries } from './database/database.js'
import { unauthorized } from './errors.js'
import { resources } from './resources.js'
import { findUser } from './store/users.js'

const passwords = createPasswords()

const base = services({
  db: async () => (await resources()).db,
  tokens: async () => (await resources()).tokens,
  passwords: () => passwords,
})

const schemes = ['Token', 'Bearer']

const verifying = step.use(base('tokens')).use(base('db')).returns(401)

async function authenticate(token: string, { tokens, db }: { tokens: Tokens; db: Queries }) {
  const id = await tokens.verify(token)
  const user = id && (await findUser(db, id))
  return user ? { ...user, token } : unauthorized('token', 'is invalid')
}

export const service = base.extend({
  /** Who is signed in. */
  user: verifying
    .use(Bearer({ schemes }))
    .provide((context) => authenticate(context.token, context)),

  /** The same, or undefined for a request with no credentials. */
  viewer: verifying
    .use(Bearer({ schemes, optional: true }))
    .provide((context) => (context.token ? authenticate(context.token, context) : undefined)),
})

/**
 * Adds a `db` that is one transaction, which commits only if the checked reply is a success.
 * Put it after `Body`, so that a slow upload holds no connection.
 */
export const transaction = step.use(base('db')).wrap(({ db }, next) =>
  db.transaction(
    (tx) => next({ db: tx }),
    ({ status }) => status < 400,
  ),
)
