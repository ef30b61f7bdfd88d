import pg from 'pg'
import type { Sql } from 'sql-template-tag'
import type { Database, Queries } from './database.js'

/** A pool of connections to a PostgreSQL server. */
export function openPostgres(connectionString: string): Database {
  const pool = new pg.Pool({ connectionString, connectionTimeoutMillis: 10_000 })
  // An `error` event that nobody hears ends the process. The pool replaces lost connections.
  pool.on('error', () => undefined)
  pool.on('connect', (client) =>
    client.on('error', ({ message }) => console.error(`Lost a database connection: ${message}`)),
  )

  return {
    ...queriesOn(pool),
    async transaction(work, keep = () => true) {
      const client = await pool.connect()
      let ended = false
      try {
        await client.query('begin')
        const result = await work(queriesOn(client))
        await client.query(keep(result) ? 'commit' : 'rollback')
        ended = true
        return result
      } finally {
        // Closing the connection rolls back, in whatever state the failure has left it.
        client.release(!ended)
      }
    },
    close: () => pool.end(),
  }
}

function queriesOn(source: pg.Pool | pg.PoolClient): Queries {
  return {
    rows: async <Row extends object>({ text, values }: Sql) =>
      (await source.query<Row>(text, values)).rows,
  }
}
