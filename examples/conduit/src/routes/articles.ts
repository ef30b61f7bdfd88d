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
  Article,
  ArticleChanges,
  ArticleList,
  NewArticle,
  Page,
  Search,
} from './article-schemas.js'
import { authorOnly, lockedArticle, viewedArticle } from './article-steps.js'

const articles = route.doc({ tags: ['Articles'] })
const signedIn = articles.use(service('user'))

const list = articles
  .get('/articles')
  .doc({ summary: 'List articles, newest first' })
  .use(service('viewer'))
  .use(Query(Search))
  .use(service('db'))
  .returns(ArticleList)
  .handler(({ query, db, viewer }) => searchArticles(db, query, viewer))

const feed = signedIn
  .get('/articles/feed')
  .doc({ summary: 'List the articles of followed authors, newest first' })
  .use(Query(Page))
  .use(service('db'))
  .returns(ArticleList)
  .handler(({ query, db, user }) => searchArticles(db, { ...query, followerId: user.id }, user))

const get = articles
  .get('/articles/:slug')
  .doc({ summary: 'Get an article' })
  .use(viewedArticle)
  .returns({ article: Article })
  .handler(({ article }) => ({ article }))

const create = signedIn
  .post('/articles')
  .doc({ summary: 'Publish an article' })
  .use(Body({ article: NewArticle }))
  .use(transaction)
  .returns(201, { article: Article })
  .handler(async ({ body, db, user }) => {
    const { slug } = await insertArticle(db, user.id, body.article)
    return { article: await readArticle(db, slug, user) }
  })

const change = signedIn
  .put('/articles/:slug')
  .doc({ summary: 'Change an article' })
  .use(Body({ article: ArticleChanges }))
  .use(lockedArticle)
  .use(authorOnly)
  .returns({ article: Article })
  .handler(async ({ article, body, db, user }) => {
    await updateArticle(db, article.id, body.article)
    return { article: await readArticle(db, article.slug, user) }
  })

const remove = signedIn
  .delete('/articles/:slug')
  .doc({ summary: 'Delete an article' })
  .use(lockedArticle)
  .use(authorOnly)
  .returns(204)
  .handler(({ article, db }) => deleteArticle(db, article.id))

const favorite = signedIn
  .on(['post', 'delete'], '/articles/:slug/favorite')
  .doc({ summary: 'Add an article to the favorites, or remove it' })
  .use(lockedArticle)
  .returns({ article: Article })
  .handler(async ({ req, article, db, user }) => {
    await setFavorite(db, article.id, user.id, req.method === 'POST')
    return { article: await readArticle(db, article.slug, user) }
  })

export const articleRoutes = router(list, feed, get, create, change, remove, favorite)
