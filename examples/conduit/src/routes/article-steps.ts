import { Params, step } from 'yupera'
import { forbidden, notFound } from '../errors.js'
import { text } from '../fields.js'
import { service, transaction } from '../services.js'
import { findArticle } from '../store/article-reads.js'
import { lockArticle, type ArticleKey } from '../store/article-writes.js'

const slug = Params({ slug: text.required() })

/** Adds the `article` that the path names, as the viewer sees it. */
export const viewedArticle = step
  .use(service('viewer'))
  .use(slug)
  .use(service('db'))
  .returns(404)
  .run(async ({ params, db, viewer }) => {
    const article = await findArticle(db, params.slug, viewer)
    return article ? { article } : notFound('article')
  })

/** Adds the `article` that the path names, and a `db` that is a transaction with a lock on it. */
export const lockedArticle = step
  .use(slug)
  .use(transaction)
  .returns(404)
  .run(async ({ params, db }) => {
    const article = await lockArticle(db, params.slug)
    return article ? { article, db } : notFound('article')
  })

export const authorOnly = step
  .needs<{ user: { id: string }; article: ArticleKey }>()
  .returns(403)
  .run(({ user, article }) => (article.authorId === user.id ? undefined : forbidden('article')))
