import { randomUUID } from 'node:crypto'
import { array, number, string, type InferType } from 'yup'
import { Body, Form, media, reply, route, router } from 'yupera'
import { NewPhoto, NewUser } from '../shared/schemas.js'

const User = NewUser.shape({ id: number().integer().required(), photoUrl: string() })

// These stand in for a database and an object store.
const users: InferType<typeof User>[] = [
  { id: 1, name: 'Ada Lovelace', email: 'ada@example.com', role: 'admin', starts: '2024-03-04' },
  { id: 2, name: 'Alan Turing', email: 'alan@example.com', role: 'member', starts: '2025-09-15' },
]
const photos = new Map<number, Blob>()

const listUsers = route
  .get('/users')
  .returns(array(User).required())
  .handler(() => users)

const addUser = route
  .post('/users')
  .use(Body(NewUser))
  .returns(201, User)
  .returns(409)
  .handler(({ body }) => {
    if (users.some(({ email }) => email.toLowerCase() === body.email.toLowerCase())) {
      const detail = 'Someone already has this address'
      return reply.conflict(detail, {
        problem: { errors: [{ in: 'body', pointer: '#/email', code: 'taken', detail }] },
      })
    }
    const user = { id: users.length + 1, ...body }
    users.push(user)
    return user
  })

const setPhoto = route
  .put('/users/:id(int)/photo')
  .use(Form(NewPhoto))
  .returns(User)
  .returns(404)
  .handler(async ({ params: { id }, body: { photo } }) => {
    const user = users.find((one) => one.id === id)
    if (!user) return reply.notFound('No such user')
    // An upload can be read only until the request is over, so its bytes are copied.
    photos.set(id, new Blob([await photo.arrayBuffer()], { type: photo.type }))
    // With a new address, the page loads the new photo.
    user.photoUrl = `/api/users/${id}/photo?v=${randomUUID()}`
    return user
  })

const getPhoto = route
  .get('/users/:id(int)/photo')
  .returns(media('image/*'))
  .returns(404)
  .handler(({ params }) => {
    const photo = photos.get(params.id)
    return photo ? reply.file(photo) : reply.notFound('No such photo')
  })

export const api = router(listUsers, addUser, setPhoto, getPhoto).prefix('/api')
