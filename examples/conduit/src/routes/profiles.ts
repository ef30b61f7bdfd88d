import { boolean, object, string } from 'yup'
import { Params, route, router } from 'yupera'
import { notFound } from '../errors.js'
import { text } from '../fields.js'
import { service } from '../services.js'
import { findProfile, setFollowing } from '../store/profiles.js'

export const Profile = object({
  username: string().required(),
  bio: string().nullable().defined(),
  image: string().nullable().defined(),
  following: boolean().required(),
}).meta({ id: 'Profile' })

const username = Params({ username: text.required() })

const profiles = route
  .prefix('/profiles')
  .doc({ tags: ['Profiles'] })
  .use(service('db'))
  .returns({ profile: Profile })
  .returns(404)

const getProfile = profiles
  .get('/:username')
  .doc({ summary: 'Get a profile' })
  .use(service('viewer'))
  .use(username)
  .handler(async ({ params, db, viewer }) => {
    const profile = await findProfile(db, params.username, viewer)
    return profile ? { profile } : notFound('profile')
  })

const follow = profiles
  .on(['post', 'delete'], '/:username/follow')
  .doc({ summary: 'Follow a user, or stop following' })
  .use(service('user'))
  .use(username)
  .handler(async ({ req, params, db, user }) => {
    const profile = await findProfile(db, params.username, user)
    if (!profile) return notFound('profile')
    const following = req.method === 'POST'
    await setFollowing(db, user.id, profile.id, following)
    return { profile: { ...profile, following } }
  })

export const profileRoutes = router(getProfile, follow)
