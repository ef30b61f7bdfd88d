import { randomBytes } from 'node:crypto'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { raw } from 'sql-template-tag'
import { openPostgres } from '../../src/database/postgres.js'

export const { DATABASE_URL } = process.env

export interface Storage {
  settings: { DATA_DIR: string; DATABASE_URL?: string }
  remove(): Promise<void>
}

/** An empty place for data: a new database on the server of DATABASE_URL, or else a new folder. */
export async function createStorage(): Promise<Storage> {
  const DATA_DIR = await mkdtemp(join(tmpdir(), 'conduit-'))
  const removeFolder = () => rm(DATA_DIR, { recursive: true })
  if (!DATABASE_URL) return { settings: { DATA_DIR }, remove: removeFolder }

  const name = `conduit_test_${randomBytes(8).toString('hex')}`
  const server = openPostgres(DATABASE_URL)
  await server.rows(raw(`create database ${name}`))
  const url = new URL(DATABASE_URL)
  url.pathname = name
  return {
    settings: { DATA_DIR, DATABASE_URL: url.href },
    async remove() {
      await server.rows(raw(`drop database ${name} with (force)`))
      await Promise.all([server.close(), removeFolder()])
    },
  }
}
