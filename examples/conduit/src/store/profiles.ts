import sql, { type Sql } from 'sql-template-tag'
import type { Queries } from '../database/database.js'

export interface ProfileRow {
  id: string
  username: string
  bio: string | null
  image: string | null
  following: boolean
}

/** Who is reading, if anyone is signed in. */
export type Viewer = { id: string } | undefined

/** An expression that gives the `ProfileRow` of the `users` row in scope. */
export function profileFor(viewer: Viewer): Sql {
  return sql`json_build_object(
    'id', users.id, 'username', users.username, 'bio', users.bio, 'image', users.image,
    'following', exists (
      select from follows where follower_id = ${viewer?.id} and followed_id = users.id
    )
  )`
}

export async function findProfile(
  db: Queries,
  username: string,
  viewer: Viewer,
): Promise<ProfileRow | undefined> {
  const [row] = await db.rows<{ profile: ProfileRow }>(
    sql`select ${profileFor(viewer)} as profile from users where username = ${username}`,
  )
  return row?.profile
}

export async function setFollowing(
  db: Queries,
  followerId: string,
  followedId: string,
  following: boolean,
): Promise<void> {
  await db.rows(
    following
      ? sql`insert into follows values (${followerId}, ${followedId}) on conflict do nothing`
      : sql`delete from follows where follower_id = ${followerId} and followed_id = ${followedId}`,
  )
}
