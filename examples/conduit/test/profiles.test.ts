import { guest, profileOf, signUp, type Member } from './support/app.js'
import { assertError, assertReply, INVALID } from './support/replies.js'

describe('profiles', () => {
  const params = { username: 'bob' }
  const followed = { profile: profileOf('bob', true) }
  const unfollowed = { profile: profileOf('bob') }
  let ada: Member, bob: Member

  beforeEach(async () => {
    ada = await signUp('ada')
    bob = await signUp('bob')
  })

  it('show a guest the public fields alone', async () => {
    await bob.put('/api/user', { body: { user: { bio: 'Hi', image: '/b.png' } } })
    assertReply(await guest.get('/api/profiles/:username', { params }), 200, {
      profile: { ...profileOf('bob'), bio: 'Hi', image: '/b.png' },
    })
  })

  it('can be followed, twice too, which only the follower sees', async () => {
    assertReply(await ada.post('/api/profiles/:username/follow', { params }), 200, followed)
    assertReply(await ada.post('/api/profiles/:username/follow', { params }), 200, followed)
    assertReply(await ada.get('/api/profiles/:username', { params }), 200, followed)
    assertReply(await bob.get('/api/profiles/:username', { params }), 200, unfollowed)
    assertReply(await guest.get('/api/profiles/:username', { params }), 200, unfollowed)
  })

  it('can be unfollowed, twice too, which leaves other followers', async () => {
    const cyd = await signUp('cyd')
    for (const one of [ada, cyd]) await one.post('/api/profiles/:username/follow', { params })
    assertReply(await ada.delete('/api/profiles/:username/follow', { params }), 200, unfollowed)
    assertReply(await ada.delete('/api/profiles/:username/follow', { params }), 200, unfollowed)
    assertReply(await ada.get('/api/profiles/:username', { params }), 200, unfollowed)
    assertReply(await cyd.get('/api/profiles/:username', { params }), 200, followed)
  })

  it('are found by a name with quotes, slashes and accents', async () => {
    const username = `Zoë O'Neil /"?`
    await bob.put('/api/user', { body: { user: { username } } })
    const res = await guest.get('/api/profiles/:username', { params: { username } })
    assertReply(res, 200, { profile: profileOf(username) })
  })

  it('answer 404 for an unknown name', async () => {
    const params = { username: 'nobody' }
    const all = await Promise.all([
      guest.get('/api/profiles/:username', { params }),
      ada.post('/api/profiles/:username/follow', { params }),
      ada.delete('/api/profiles/:username/follow', { params }),
    ])
    for (const res of all) assertError(res, 404, 'profile', 'not found')
  })

  it('answer 422 for a name that PostgreSQL cannot hold', async () => {
    const res = await guest.get('/api/profiles/:username', { params: { username: 'a\0' } })
    assertError(res, 422, 'username', INVALID)
  })
})
