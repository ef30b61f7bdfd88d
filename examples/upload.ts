// curl -F title=Sunset -F image=@sunset.png http://localhost:3000/photos
import { randomUUID } from 'node:crypto'
import { number, object, string } from 'yup'
import { file, Form, media, reply, route, router } from 'yupera'

const MAX_PHOTOS = 20

/** Stands in for an object store. */
const store = new Map<string, Blob>()

const Photo = object({
  id: string().uuid().required(),
  title: string().required(),
  name: string().defined(),
  size: number().integer().required(),
}).meta({ id: 'Photo' })

// Not `image/*`: an SVG can hold a script, and these files are served again.
const image = file().maxSize(5_000_000).types(['image/png', 'image/jpeg', 'image/webp'])

const photos = route.doc({ tags: ['photos'] })

const addPhoto = photos
  .post('/photos')
  .doc({ summary: 'Upload a photo' })
  .use(Form({ title: string().trim().max(100).required(), image: image.required() }))
  .returns(201, Photo, { headers: { location: string().required() } })
  .handler(async ({ body: { title, image } }) => {
    const id = randomUUID()
    // An upload can be read only until the request is over, so its bytes are copied.
    store.set(id, new Blob([await image.arrayBuffer()], { type: image.type }))
    if (store.size > MAX_PHOTOS) store.delete(store.keys().next().value!)

    const photo = { id, title, name: image.name, size: image.size }
    return reply.created(photo, { headers: { location: `/photos/${id}` } })
  })

const getPhoto = photos
  .get('/photos/:id')
  .doc({ summary: 'Download a photo' })
  .returns(media('image/*'))
  .returns(404)
  .handler(({ params }) => {
    const stored = store.get(params.id)
    return stored ? reply.file(stored) : reply.notFound('No such photo')
  })

export const api = router(addPhoto, getPhoto)
