import sql, { type Sql } from 'sql-template-tag'
import { one, type Queries } from '../database/database.js'
import { profileFor, type ProfileRow, type Viewer } from './profiles.js'

interface CommentRow {
  id: number
  createdAt: Date
  updatedAt: Date
  body: string
  author: ProfileRow
}

// A comment cannot be edited, so its two times are one.
function selectComments(viewer: Viewer): Sql {
  return sql`select comments.id, body, created_at as "createdAt", created_at as "updatedAt",
      ${profileFor(viewer)} as author
    from comments join users on users.id = author_id`
}

export function listComments(
  db: Queries,
  articleId: number,
  viewer: Viewer,
): Promise<CommentRow[]> {
  return db.rows(
    sql`${selectComments(viewer)} where article_id = ${articleId} order by comments.id desc`,
  )
}

export async function findComment(
  db: Queries,
  articleId: number,
  id: number,
): Promise<CommentRow | undefined> {
  // An id from a URL may be too large for an integer.
  const [comment] = await db.rows<CommentRow>(
    sql`${selectComments(undefined)} where article_id = ${articleId} and comments.id = ${id}::bigint`,
  )
  return comment
}

export async function insertComment(
  db: Queries,
  articleId: number,
  author: { id: string },
  body: string,
): Promise<CommentRow> {
  const { id } = await one<{ id: number }>(
    db,
    sql`insert into comments (article_id, author_id, body)
      values (${articleId}, ${author.id}, ${body}) returning id`,
  )
  return one(db, sql`${selectComments(author)} where comments.id = ${id}`)
}

export async function deleteComment(db: Queries, id: number): Promise<void> {
  await db.rows(sql`delete from comments where id = ${id}`)
}
