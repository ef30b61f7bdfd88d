// The page checks its forms with these, and the API checks requests with the same ones.
import { object, string } from 'yup'
import { day, file } from 'yupera/yup'

export const ROLES = ['member', 'admin', 'guest'] as const

export const NewUser = object({
  name: string().trim().max(60, 'Use at most 60 characters').required('Enter a name'),
  email: string().trim().email('This is not an email address').required('Enter an email address'),
  role: string().oneOf(ROLES).required(),
  starts: day().typeError('Choose a day').required('Choose a day'),
})

// Not `image/*`: an SVG can hold a script, and these files are served again.
export const PHOTO_TYPES = ['image/png', 'image/jpeg', 'image/webp']

export const NewPhoto = object({
  photo: file()
    .maxSize(1_000_000, 'Choose a photo of at most 1 MB')
    .types(PHOTO_TYPES, 'Choose a PNG, JPEG or WebP image')
    .required(),
})
