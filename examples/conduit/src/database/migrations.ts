import sql from 'sql-template-tag'

/** Add to the end. Never change one that has been applied. */
export const MIGRATIONS = [
  {
    version: 1,
    statements: [
      sql`create table secrets (name text primary key, value text not null)`,
      sql`create table users (
        id uuid primary key default gen_random_uuid(),
        username text not null,
        email text not null,
        password_hash text not null,
        bio text,
        image text
      )`,
      sql`create unique index users_username on users (username)`,
      sql`create unique index users_email on users (lower(email))`,
      sql`create table follows (
        follower_id uuid references users on delete cascade,
        followed_id uuid references users on delete cascade,
        primary key (follower_id, followed_id)
      )`,
    ],
  },
  {
    version: 2,
    statements: [
      sql`create table articles (
        id integer primary key generated always as identity,
        author_id uuid not null references users on delete cascade,
        slug text not null unique,
        title text not null,
        description text not null,
        body text not null,
        created_at timestamptz(3) not null default now(),
        updated_at timestamptz(3) not null default now()
      )`,
      sql`create index on articles (author_id, id)`,
      sql`create table tags (
        article_id integer references articles on delete cascade,
        name text,
        position integer not null,
        primary key (article_id, name)
      )`,
      sql`create index on tags (name)`,
      sql`create table favorites (
        article_id integer references articles on delete cascade,
        user_id uuid references users on delete cascade,
        primary key (article_id, user_id)
      )`,
      sql`create index on favorites (user_id)`,
      sql`create table comments (
        id integer primary key generated always as identity,
        article_id integer not null references articles on delete cascade,
        author_id uuid not null references users on delete cascade,
        body text not null,
        created_at timestamptz(3) not null default now()
      )`,
      sql`create index on comments (article_id, id)`,
    ],
  },
]
