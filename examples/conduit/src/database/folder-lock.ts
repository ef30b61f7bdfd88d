import { mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { resolve } from 'node:path'

/** Claims a folder, and gives the function that frees it. Two PGlites would corrupt one folder. */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const file = resolve(folder, 'conduit.pid')
  await mkdir(folder, { recursive: true, mode: 0o700 })

  const holder = await readFile(file, 'utf8').then(Number, () => undefined)
  // A container that has crashed starts again with the same id.
  if (holder && holder !== process.pid && isRunning(holder)) {
    throw new Error(
      `Process ${holder} is using ${folder}. To run several, set DATABASE_URL. ` +
        `If that process is not Conduit, delete ${file}.`,
    )
  }
  if (holder !== undefined) await rm(file)
  await writeFile(file, String(process.pid), { flag: 'wx' })
  return () => rm(file, { force: true })
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch {
    return false
  }
}
