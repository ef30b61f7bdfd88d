import { router } from 'yupera'
import { docs } from 'yupera/openapi'
import { Errors, formatProblem } from './errors.js'
import { articleRoutes } from './routes/articles.js'
import { commentRoutes } from './routes/comments.js'
import { profileRoutes } from './routes/profiles.js'
import { tagRoutes } from './routes/tags.js'
import { userRoutes } from './routes/users.js'

const routes = router(userRoutes, profileRoutes, articleRoutes, commentRoutes, tagRoutes)

const api = router(routes.prefix('/api'))
  .errors({ invalidStatus: 422, schema: Errors, format: formatProblem })
  .cors({ origin: '*' })

export const app = api.add(docs(api, { title: 'Conduit', version: '1.0.0' }))
