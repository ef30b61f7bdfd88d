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

const SingleProfile = object({ profile: Profile }).meta({ id: 'SingleProfile' })

const username = Params({ username: text.required() })

const profiles = route
  .prefix('/profiles')
  .doc({ tags: ['Profiles'] })
  .use(service('db'))
  .returns(SingleProfile)
  .returns(404)

const getProfile = profiles
  .get('/:username')
  .doc({ operationId: 'getProfile', summary: 'Get a profile' })
  .use(service('viewer'))
  .use(username)
  .handler(async ({ params, db, viewer }) => {
    const profile = await findProfile(db, params.username, viewer)
    return profile ? { profile } : notFound('profile')
  })

const followRoute = (method: 'post' | 'delete', operationId: string, summary: string) =>
  profiles
    .on([method], '/:username/follow')
    .doc({ operationId, summary })
    .use(service('user'))
    .use(username)
    .handler(async ({ params, db, user }) => {
      const profile = await findProfile(db, params.username, user)
      if (!profile) return notFound('profile')
      const following = method === 'post'
      await setFollowing(db, user.id, profile.id, following)
      return { profile: { ...profile, following } }
    })

const follow = followRoute('post', 'followUser', 'Follow a user')
const unfollow = followRoute('delete', 'unfollowUser', 'Stop following a user')

export const profileRoutes = router(getProfile, follow, unfollow)
