import { Body, Query, route, router } from 'yupera'
import { service, transaction } from '../services.js'
import { readArticle, searchArticles } from '../store/article-reads.js'
import {
  deleteArticle,
  insertArticle,
  setFavorite,
  updateArticle,
} from '../store/article-writes.js'
import {
  ArticleChanges,
  ArticleList,
  NewArticle,
  Page,
  Search,
  SingleArticle,
} from './article-schemas.js'
import { authorOnly, lockedArticle, viewedArticle } from './article-steps.js'

const articles = route.doc({ tags: ['Articles'] })
const signedIn = articles.use(service('user'))

const list = articles
  .get('/articles')
  .doc({ operationId: 'listArticles', summary: 'List articles, newest first' })
  .use(service('viewer'))
  .use(Query(Search))
  .use(service('db'))
  .returns(ArticleList)
  .handler(({ query, db, viewer }) => searchArticles(db, query, viewer))

const feed = signedIn
  .get('/articles/feed')
  .doc({ operationId: 'getFeed', summary: 'List the articles of followed authors, newest first' })
  .use(Query(Page))
  .use(service('db'))
  .returns(ArticleList)
  .handler(({ query, db, user }) => searchArticles(db, { ...query, followerId: user.id }, user))

const get = articles
  .get('/articles/:slug')
  .doc({ operationId: 'getArticle', summary: 'Get an article' })
  .use(viewedArticle)
  .returns(SingleArticle)
  .handler(({ article }) => ({ article }))

const create = signedIn
  .post('/articles')
  .doc({ operationId: 'createArticle', summary: 'Publish an article' })
  .use(Body({ article: NewArticle }))
  .use(transaction)
  .returns(201, SingleArticle)
  .handler(async ({ body, db, user }) => {
    const { slug } = await insertArticle(db, user.id, body.article)
    return { article: await readArticle(db, slug, user) }
  })

const change = signedIn
  .put('/articles/:slug')
  .doc({ operationId: 'updateArticle', summary: 'Change an article' })
  .use(Body({ article: ArticleChanges }))
  .use(lockedArticle)
  .use(authorOnly)
  .returns(SingleArticle)
  .handler(async ({ article, body, db, user }) => {
    await updateArticle(db, article.id, body.article)
    return { article: await readArticle(db, article.slug, user) }
  })

const remove = signedIn
  .delete('/articles/:slug')
  .doc({ operationId: 'deleteArticle', summary: 'Delete an article' })
  .use(lockedArticle)
  .use(authorOnly)
  .returns(204)
  .handler(({ article, db }) => deleteArticle(db, article.id))

const favoriteRoute = (method: 'post' | 'delete', operationId: string, summary: string) =>
  signedIn
    .on([method], '/articles/:slug/favorite')
    .doc({ operationId, summary })
    .use(lockedArticle)
    .returns(SingleArticle)
    .handler(async ({ article, db, user }) => {
      await setFavorite(db, article.id, user.id, method === 'post')
      return { article: await readArticle(db, article.slug, user) }
    })

const favorite = favoriteRoute('post', 'favoriteArticle', 'Add an article to the favorites')
const unfavorite = favoriteRoute(
  'delete',
  'unfavoriteArticle',
  'Remove an article from the favorites',
)

export const articleRoutes = router(list, feed, get, create, change, remove, favorite, unfavorite)
