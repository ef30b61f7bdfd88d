import type { Sql } from 'sql-template-tag'

/** A database or a transaction. It takes only `sql` templates, whose values travel as parameters. */
export interface Queries {
  rows<Row extends object>(query: Sql): Promise<Row[]>
}

export interface Database extends Queries {
  /** Commits what `work` did, unless it throws or `keep` refuses its result. */
  transaction<Result>(
    work: (tx: Queries) => Promise<Result>,
    keep?: (result: Result) => boolean,
  ): Promise<Result>
  close(): Promise<void>
}

/** The row of a query that cannot come back empty. */
export async function one<Row extends object>(db: Queries, query: Sql): Promise<Row> {
  const [row] = await db.rows<Row>(query)
  if (!row) throw new Error(`No row came from: ${query.text}`)
  return row
}
