import sql from 'sql-template-tag'
import { one, type Database } from './database.js'
import { MIGRATIONS } from './migrations.js'

/** Applies the migrations that the database lacks: all of them, or none. */
export function migrate(db: Database, migrations = MIGRATIONS): Promise<void> {
  return db.transaction(async (tx) => {
    // Processes that start together take turns here. The lock ends with the transaction.
    await tx.rows(sql`select pg_advisory_xact_lock(hashtext('conduit migrations'))`)
    await tx.rows(sql`create table if not exists migrations (version integer primary key)`)
    const { latest } = await one<{ latest: number }>(
      tx,
      sql`select coalesce(max(version), 0) as latest from migrations`,
    )
    for (const { version, statements } of migrations) {
      if (version <= latest) continue
      for (const statement of statements) await tx.rows(statement)
      await tx.rows(sql`insert into migrations values (${version})`)
    }
  })
}
