import { createServer } from 'node:http'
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

function send(res, value, status = 200) {
  const text = JSON.stringify(value)
  const length = Buffer.byteLength(text)
  res.writeHead(status, { 'content-type': 'application/json', 'content-length': length }).end(text)
}

function readJson(req, use) {
  const chunks = []
  req.on('data', (chunk) => chunks.push(chunk))
  req.on('end', () => use(JSON.parse(Buffer.concat(chunks))))
}

async function articles(req, res) {
  const user = await userOf(tokenIn(req.headers.authorization))
  if (!user) return send(res, null, 401)
  const draft = req.method === 'POST' && (await new Promise((resolve) => readJson(req, resolve)))
  const number = Number(/\d+/.exec(req.url)[0])
  const db = await pool.connect()
  try {
    if (draft) send(res, visibleComment(await db.addComment(number, user, draft)), 201)
    else send(res, (await db.articles(number)).map(visibleArticle))
  } finally {
    db.release()
  }
}

export function listen() {
  return createServer((req, res) => {
    if (req.url === '/users') return send(res, rows.map(visible))
    if (req.url.startsWith('/articles')) return articles(req, res)
    if (req.method === 'GET') return send(res, visible(rowOf(parseInt(req.url.slice(7)))))
    readJson(req, (order) => send(res, totalOf(order)))
  }).listen(0, '127.0.0.1')
}
