import express from 'express'
import {
  pool,
  rowOf,
  rows,
  tokenIn,
  totalOf,
  userOf,
  visible,
  visibleArticle,
  visibleComment,
} from '../data.mjs'

async function signedIn(req, res, next) {
  res.locals.user = await userOf(tokenIn(req.headers.authorization))
  if (res.locals.user) next()
  else res.status(401).end()
}

async function withDb(_req, res, next) {
  const db = (res.locals.db = await pool.connect())
  res.on('close', () => db.release())
  next()
}

export function listen() {
  return express()
    .get('/users/:id', (req, res) => res.json(visible(rowOf(Number(req.params.id)))))
    .get('/users', (_req, res) => res.json(rows.map(visible)))
    .post('/orders', express.json(), (req, res) => res.json(totalOf(req.body)))
    .get('/articles', signedIn, withDb, async (req, res) => {
      res.json((await res.locals.db.articles(Number(req.query.limit))).map(visibleArticle))
    })
    .post('/articles/:id/comments', signedIn, express.json(), withDb, async (req, res) => {
      const { db, user } = res.locals
      res
        .status(201)
        .json(visibleComment(await db.addComment(Number(req.params.id), user, req.body)))
    })
    .listen(0, '127.0.0.1')
}
