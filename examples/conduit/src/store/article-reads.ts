import sql, { join, type Sql } from 'sql-template-tag'
import { one, type Queries } from '../database/database.js'
import { profileFor, type ProfileRow, type Viewer } from './profiles.js'

interface SummaryRow {
  slug: string
  title: string
  description: string
  tagList: string[]
  createdAt: Date
  updatedAt: Date
  favorited: boolean
  favoritesCount: number
  author: ProfileRow
}

interface ArticleRow extends SummaryRow {
  id: number
  body: string
}

interface Search {
  tag?: string
  author?: string
  favorited?: string
  followerId?: string
  limit: number
  offset: number
}

const SOURCE = sql`articles join users on users.id = author_id`

function summaryFor(viewer: Viewer): Sql {
  return sql`slug, title, description, created_at as "createdAt", updated_at as "updatedAt",
    array (select name from tags where article_id = articles.id order by position) as "tagList",
    exists (
      select from favorites where article_id = articles.id and user_id = ${viewer?.id}
    ) as favorited,
    (select count(*)::integer from favorites where article_id = articles.id) as "favoritesCount",
    ${profileFor(viewer)} as author`
}

function selectArticle(slug: string, viewer: Viewer): Sql {
  return sql`select articles.id, body, ${summaryFor(viewer)} from ${SOURCE} where slug = ${slug}`
}

export async function findArticle(
  db: Queries,
  slug: string,
  viewer: Viewer,
): Promise<ArticleRow | undefined> {
  const [article] = await db.rows<ArticleRow>(selectArticle(slug, viewer))
  return article
}

/** An article that this transaction has written or locked. */
export function readArticle(db: Queries, slug: string, viewer: Viewer): Promise<ArticleRow> {
  return one(db, selectArticle(slug, viewer))
}

export async function searchArticles(
  db: Queries,
  search: Search,
  viewer: Viewer,
): Promise<{ articles: SummaryRow[]; articlesCount: number }> {
  const matches = sql`from ${SOURCE} where ${conditionsOf(search)}`
  const [articles, { count }] = await Promise.all([
    db.rows<SummaryRow>(sql`select ${summaryFor(viewer)} ${matches}
      order by articles.id desc limit ${search.limit} offset ${search.offset}`),
    one<{ count: number }>(db, sql`select count(*)::integer ${matches}`),
  ])
  return { articles, articlesCount: count }
}

function conditionsOf({ tag, author, favorited, followerId }: Search): Sql {
  const conditions = [
    author && sql`users.username = ${author}`,
    tag && sql`articles.id in (select article_id from tags where name = ${tag})`,
    favorited &&
      sql`articles.id in (
        select article_id from favorites join users fans on fans.id = user_id
        where fans.username = ${favorited}
      )`,
    followerId &&
      sql`author_id in (select followed_id from follows where follower_id = ${followerId})`,
  ]
  return join([sql`true`, ...conditions.filter(Boolean)], ' and ')
}
