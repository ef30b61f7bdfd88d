import { resolve } from 'node:path'
import { PGlite, type Transaction } from '@electric-sql/pglite'
import type { Sql } from 'sql-template-tag'
import type { Database, Queries } from './database.js'
import { lockFolder } from './folder-lock.js'

/** PostgreSQL inside this process, with its data in `folder`. It runs one transaction at a time. */
export async function openPglite(folder: string): Promise<Database> {
  const unlock = await lockFolder(folder)
  const pglite = await PGlite.create(resolve(folder, 'postgres'))

  return {
    ...queriesOn(pglite),
    transaction: (work, keep = () => true) =>
      pglite.transaction(async (tx) => {
        const result = await work(queriesOn(tx))
        if (!keep(result)) await tx.rollback()
        return result
      }),
    close: () => pglite.close().then(unlock),
  }
}

function queriesOn(source: Pick<Transaction, 'query'>): Queries {
  return {
    rows: async <Row>({ text, values }: Sql) => (await source.query<Row>(text, values)).rows,
  }
}
