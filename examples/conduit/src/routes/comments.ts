import { array, date, number, object, string } from 'yup'
import { Body, reply, route, router } from 'yupera'
import { forbidden, notFound } from '../errors.js'
import { filled } from '../fields.js'
import { service } from '../services.js'
import { deleteComment, findComment, insertComment, listComments } from '../store/comments.js'
import { lockedArticle, viewedArticle } from './article-steps.js'
import { Profile } from './profiles.js'

const Comment = object({
  id: number().integer().required(),
  createdAt: date().required(),
  updatedAt: date().required(),
  body: string().required(),
  author: Profile,
}).meta({ id: 'Comment' })

const NewComment = object({ body: filled.required() }).meta({ id: 'NewComment' })

const comments = route.prefix('/articles/:slug').doc({ tags: ['Comments'] })
const signedIn = comments.use(service('user'))

const list = comments
  .get('/comments')
  .doc({ operationId: 'listComments', summary: "List an article's comments, newest first" })
  .use(service('viewer'))
  .use(viewedArticle)
  .use(service('db'))
  .returns({ comments: array(Comment).required() })
  .handler(async ({ article, db, viewer }) => ({
    comments: await listComments(db, article.id, viewer),
  }))

const create = signedIn
  .post('/comments')
  .doc({ operationId: 'createComment', summary: 'Comment on an article' })
  .use(Body({ comment: NewComment }))
  .use(lockedArticle)
  .returns(201, { comment: Comment })
  .handler(async ({ article, body, db, user }) => ({
    comment: await insertComment(db, article.id, user, body.comment.body),
  }))

const remove = signedIn
  .delete('/comments/:id(int)')
  .doc({ operationId: 'deleteComment', summary: 'Delete a comment' })
  .use(lockedArticle)
  .returns(204)
  .returns(403)
  .returns(404)
  .handler(async ({ article, params, db, user }) => {
    const comment = await findComment(db, article.id, params.id)
    if (!comment) return notFound('comment')
    if (comment.author.id !== user.id) return forbidden('comment')
    await deleteComment(db, comment.id)
    return reply.noContent()
  })

export const commentRoutes = router(list, create, remove)
