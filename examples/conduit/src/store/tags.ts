import sql from 'sql-template-tag'
import type { Queries } from '../database/database.js'

/** Replaces an article's tags. One that is repeated keeps its first place. */
export async function setTags(db: Queries, articleId: number, names: string[]): Promise<void> {
  await db.rows(sql`delete from tags where article_id = ${articleId}`)
  await db.rows(sql`insert into tags (article_id, name, position)
    select ${articleId}, * from unnest(${[...new Set(names)]}::text[]) with ordinality`)
}

/** The tags in use, the most used first. */
export async function listTags(db: Queries): Promise<string[]> {
  const rows = await db.rows<{ name: string }>(
    sql`select name from tags group by name order by count(*) desc, name`,
  )
  return rows.map(({ name }) => name)
}
