import { createTokens, type Tokens } from './auth/tokens.js'
import type { Database } from './database/database.js'
import { migrate } from './database/migrate.js'
import { openPglite } from './database/pglite.js'
import { openPostgres } from './database/postgres.js'
import { readSettings, type Settings } from './settings.js'
import { sharedSecret } from './store/secrets.js'

export interface Resources {
  db: Database
  tokens: Tokens
}

export async function openResources(settings: Settings): Promise<Resources> {
  const { DATABASE_URL, DATA_DIR, JWT_SECRET } = settings
  const db = DATABASE_URL ? openPostgres(DATABASE_URL) : await openPglite(DATA_DIR)
  try {
    await migrate(db)
    return { db, tokens: createTokens(JWT_SECRET ?? (await sharedSecret(db, 'jwt'))) }
  } catch (error) {
    await db.close()
    throw error
  }
}

let opened: Promise<Resources> | undefined

/** The process's own resources. They open on first use, so importing the app opens nothing. */
export function resources(): Promise<Resources> {
  return (opened ??= readSettings().then(openResources))
}
