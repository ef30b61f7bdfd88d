import { randomBytes } from 'node:crypto'
import sql from 'sql-template-tag'
import { one, type Queries } from '../database/database.js'
import { setTags } from './tags.js'

export interface ArticleKey {
  id: number
  slug: string
  authorId: string
}

interface Content {
  title: string
  description: string
  body: string
  tagList: string[]
}

const KEY = sql`id, slug, author_id as "authorId"`

/** Finds an article, and keeps others from changing or deleting it until the transaction ends. */
export async function lockArticle(db: Queries, slug: string): Promise<ArticleKey | undefined> {
  const [article] = await db.rows<ArticleKey>(
    sql`select ${KEY} from articles where slug = ${slug} for update`,
  )
  return article
}

export async function insertArticle(
  db: Queries,
  authorId: string,
  { title, description, body, tagList }: Content,
): Promise<ArticleKey> {
  const article = await one<ArticleKey>(
    db,
    sql`insert into articles (author_id, slug, title, description, body)
      values (${authorId}, ${slugFor(title)}, ${title}, ${description}, ${body})
      returning ${KEY}`,
  )
  await setTags(db, article.id, tagList)
  return article
}

export async function updateArticle(
  db: Queries,
  id: number,
  { title, description, body, tagList }: Partial<Content>,
): Promise<void> {
  await db.rows(sql`update articles set
      title = coalesce(${title}, title),
      description = coalesce(${description}, description),
      body = coalesce(${body}, body),
      updated_at = greatest(now(), updated_at + interval '1 millisecond')
    where id = ${id}`)
  if (tagList) await setTags(db, id, tagList)
}

export async function deleteArticle(db: Queries, id: number): Promise<void> {
  await db.rows(sql`delete from articles where id = ${id}`)
}

export async function setFavorite(
  db: Queries,
  articleId: number,
  userId: string,
  favorited: boolean,
): Promise<void> {
  await db.rows(
    favorited
      ? sql`insert into favorites values (${articleId}, ${userId}) on conflict do nothing`
      : sql`delete from favorites where article_id = ${articleId} and user_id = ${userId}`,
  )
}

// The random end keeps equal titles apart, and an article called "Feed" off `/articles/feed`.
function slugFor(title: string): string {
  const unaccented = title.normalize('NFKD').replace(/\p{Mark}/gu, '')
  const words = unaccented.toLowerCase().match(/[a-z\d]+/g) ?? []
  return [...words, randomBytes(6).toString('hex')].join('-')
}
