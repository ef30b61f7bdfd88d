import { randomBytes } from 'node:crypto'
import sql from 'sql-template-tag'
import { one, type Queries } from '../database/database.js'

/** A random secret. The first process to ask makes it, and every other gets the same one. */
export async function sharedSecret(db: Queries, name: string): Promise<string> {
  const { value } = await one<{ value: string }>(
    db,
    sql`insert into secrets values (${name}, ${randomBytes(32).toString('hex')})
      on conflict (name) do update set value = secrets.value
      returning value`,
  )
  return value
}
