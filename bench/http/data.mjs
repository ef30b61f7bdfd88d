// What every server holds and computes. Rows have a secret field that no reply may show.
export const rows = Array.from({ length: 100 }, (_, index) => ({
  id: index + 1,
  name: `User number ${index + 1}`,
  email: `user${index + 1}@example.com`,
  role: index % 10 === 0 ? 'admin' : 'member',
  active: index % 3 !== 0,
  score: index * 1.5,
  passwordHash: `secret-${index}`,
}))

export const rowOf = (id) => rows[(id - 1) % rows.length]

export const visible = ({ id, name, email, role, active, score }) => ({
  id,
  name,
  email,
  role,
  active,
  score,
})

export const totalOf = ({ items }) => ({
  total: items.reduce((sum, { qty, price }) => sum + qty * price, 0),
})

// The rest is for the jobs that look like real routes: a sign-in, a pool of connections, and rows
// with dates and with text as people write it.
export const TOKEN = 'a3f1c9e07b5d4268'
const sessions = new Map([[TOKEN, rowOf(7)]])

export const userOf = async (token) => sessions.get(token)
export const tokenIn = (authorization) => /^Bearer (\S+)$/.exec(authorization ?? '')?.[1]

export const articles = Array.from({ length: 50 }, (_, index) => ({
  id: index + 1,
  title: index % 4 === 0 ? `Why "part ${index + 1}" matters` : `Notes on part ${index + 1}`,
  summary: `She said "ship it" — and we did.\nThe café’s log, C:\\logs\\${index}.txt, tells the rest.`,
  tags: ['release', `part-${index + 1}`],
  author: rowOf(index + 1),
  createdAt: new Date(Date.UTC(2024, 0, index + 1, 9, 30, index, 7 * index)),
  editedAt: index % 2 ? new Date(Date.UTC(2024, 3, index + 1, 17, index)) : null,
  moderatorNote: `secret-${index}`,
}))

const visibleAuthor = ({ id, name }) => ({ id, name })

export const visibleArticle = ({ id, title, summary, tags, author, createdAt, editedAt }) => ({
  id,
  title,
  summary,
  tags,
  author: visibleAuthor(author),
  createdAt,
  editedAt,
})

export const visibleComment = ({ id, articleId, text, author, publishAt }) => ({
  id,
  articleId,
  text,
  author: visibleAuthor(author),
  publishAt,
})

/** It counts, so that a server can be shown to take a connection for each request and release it. */
export const pool = {
  taken: 0,
  released: 0,
  async connect() {
    pool.taken++
    return connection
  },
}

const connection = {
  articles: async (limit) => articles.slice(0, limit),
  addComment: async (articleId, author, { text, publishAt }) => ({
    id: 1,
    articleId,
    text,
    author,
    publishAt: new Date(publishAt),
    spamScore: 0.25,
  }),
  release() {
    pool.released++
  },
}
