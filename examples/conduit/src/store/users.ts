import sql, { type Sql } from 'sql-template-tag'
import { one, type Queries } from '../database/database.js'

export interface UserRow {
  id: string
  username: string
  email: string
  passwordHash: string
  bio: string | null
  image: string | null
}

type Saved = UserRow | { taken: 'username' | 'email' }

const COLUMNS = sql`id, username, email, password_hash as "passwordHash", bio, image`

export async function findUser(db: Queries, id: string): Promise<UserRow | undefined> {
  const [user] = await db.rows<UserRow>(sql`select ${COLUMNS} from users where id = ${id}`)
  return user
}

export async function findUserByEmail(db: Queries, email: string): Promise<UserRow | undefined> {
  const [user] = await db.rows<UserRow>(
    sql`select ${COLUMNS} from users where lower(email) = lower(${email})`,
  )
  return user
}

export function insertUser(
  db: Queries,
  { username, email, passwordHash }: Pick<UserRow, 'username' | 'email' | 'passwordHash'>,
): Promise<Saved> {
  return save(
    db,
    sql`insert into users (username, email, password_hash)
      values (${username}, ${email}, ${passwordHash})`,
  )
}

export function updateUser(db: Queries, id: string, changes: Partial<UserRow>): Promise<Saved> {
  const { username, email, passwordHash, bio, image } = changes
  return save(
    db,
    sql`update users set
        username = coalesce(${username}, username),
        email = coalesce(${email}, email),
        password_hash = coalesce(${passwordHash}, password_hash),
        bio = ${bio === undefined ? sql`bio` : bio},
        image = ${image === undefined ? sql`image` : image}
      where id = ${id}`,
  )
}

// The unique indexes decide. A look-up beforehand would let two racing requests both through.
async function save(db: Queries, statement: Sql): Promise<Saved> {
  try {
    return await one<UserRow>(db, sql`${statement} returning ${COLUMNS}`)
  } catch (error) {
    if (!(error instanceof Error && 'constraint' in error)) throw error
    if (error.constraint === 'users_username') return { taken: 'username' }
    if (error.constraint === 'users_email') return { taken: 'email' }
    throw error
  }
}
