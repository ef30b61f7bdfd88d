import { object, string } from 'yup'
import { Body, route, router } from 'yupera'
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

const username = filled.trim().max(100)
const email = filled.trim().email().max(254)
const password = filled.min(8).max(256)

const NewUser = object({
  username: username.required(),
  email: email.required(),
  password: password.required(),
})
const Credentials = object({ email: filled.trim().required(), password: filled.required() })
const UserChanges = object({ username, email, password, bio: clearable, image: clearable })
  .default(undefined) // Yup would otherwise take an absent `user` for one with no changes.
  .required()

const users = route.doc({ tags: ['Users'] })
const anonymous = users.use(service('db')).use(service('passwords')).use(service('tokens'))
const signedIn = users.use(service('user'))

const register = anonymous
  .post('/users')
  .doc({ summary: 'Register' })
  .use(Body({ user: NewUser }))
  .returns(201, { user: User })
  .returns(409)
  .handler(async ({ body, db, passwords, tokens }) => {
    const passwordHash = await passwords.hash(body.user.password)
    const user = await insertUser(db, { ...body.user, passwordHash })
    if ('taken' in user) return taken(user.taken)
    return { user: { ...user, token: await tokens.sign(user.id) } }
  })

const logIn = anonymous
  .post('/users/login')
  .doc({ summary: 'Log in' })
  .use(Body({ user: Credentials }))
  .returns({ user: User })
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
  .doc({ summary: 'Get the current user' })
  .returns({ user: User })
  .handler(({ user }) => ({ user }))

const changeUser = signedIn
  .put('/user')
  .doc({ summary: 'Change the current user' })
  .use(Body({ user: UserChanges }))
  .use(service('db'))
  .use(service('passwords'))
  .returns({ user: User })
  .returns(409)
  .handler(async ({ user, body, db, passwords }) => {
    const passwordHash = body.user.password && (await passwords.hash(body.user.password))
    const changed = await updateUser(db, user.id, { ...body.user, passwordHash })
    return 'taken' in changed ? taken(changed.taken) : { user: { ...user, ...changed } }
  })

export const userRoutes = router(register, logIn, getUser, changeUser)
