import { object, string } from 'yup'
import { Body, route, router } from 'yupera'
import { patch } from 'yupera/yup'
import { taken, unauthorized } from '../errors.js'
import { clearable, filled } from '../fields.js'
import { service } from '../services.js'
import { findUserByEmail, insertUser, updateUser } from '../store/users.js'

// A row also holds an id and a password's hash. They are not declared, so they are never sent.
const User = object({
  email: string().required(),
  token: string().required(),
  username: string().required(),
  bio: string().nullable().defined(),
  image: string().nullable().defined(),
}).meta({ id: 'User' })

const SingleUser = object({ user: User }).meta({ id: 'SingleUser' })

const NewUser = object({
  username: filled.trim().max(100).required(),
  email: filled.trim().email().max(254).required(),
  password: filled.min(8).max(256).required().meta({ format: 'password' }),
}).meta({ id: 'NewUser' })

const Credentials = object({
  email: filled.trim().required(),
  password: filled.required().meta({ format: 'password' }),
}).meta({ id: 'Credentials' })

const UserChanges = patch(NewUser.shape({ bio: clearable, image: clearable })).meta({
  id: 'UserChanges',
})

const users = route.doc({ tags: ['Users'] })
const anonymous = users.use(service('db')).use(service('passwords')).use(service('tokens'))
const signedIn = users.use(service('user'))

const register = anonymous
  .post('/users')
  .doc({ operationId: 'register', summary: 'Register' })
  .use(Body({ user: NewUser }))
  .returns(201, SingleUser)
  .returns(409)
  .handler(async ({ body, db, passwords, tokens }) => {
    const passwordHash = await passwords.hash(body.user.password)
    const user = await insertUser(db, { ...body.user, passwordHash })
    if ('taken' in user) return taken(user.taken)
    return { user: { ...user, token: await tokens.sign(user.id) } }
  })

const logIn = anonymous
  .post('/users/login')
  .doc({ operationId: 'logIn', summary: 'Log in' })
  .use(Body({ user: Credentials }))
  .returns(SingleUser)
  .returns(401)
  .handler(async ({ body, db, passwords, tokens }) => {
    const user = await findUserByEmail(db, body.user.email)
    if (!user || !(await passwords.matches(body.user.password, user.passwordHash))) {
      return unauthorized('credentials', 'invalid')
    }
    return { user: { ...user, token: await tokens.sign(user.id) } }
  })

const getUser = signedIn
  .get('/user')
  .doc({ operationId: 'getCurrentUser', summary: 'Get the current user' })
  .returns(SingleUser)
  .handler(({ user }) => ({ user }))

const changeUser = signedIn
  .put('/user')
  .doc({ operationId: 'updateCurrentUser', summary: 'Change the current user' })
  .use(Body({ user: UserChanges }))
  .use(service('db'))
  .use(service('passwords'))
  .returns(SingleUser)
  .returns(409)
  .handler(async ({ user, body, db, passwords }) => {
    const passwordHash = body.user.password && (await passwords.hash(body.user.password))
    const changed = await updateUser(db, user.id, { ...body.user, passwordHash })
    return 'taken' in changed ? taken(changed.taken) : { user: { ...user, ...changed } }
  })

export const userRoutes = router(register, logIn, getUser, changeUser)
