import { randomUUID } from 'node:crypto'
import { openAsBlob, rmSync } from 'node:fs'
import { open, rm, type FileHandle } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Exchange } from '../../exchange/exchange.js'
import { ChunkList } from './chunk-list.js'

const MEMORY_PER_REQUEST = 2 ** 20

// A request whose handler or cleanup never settles does not get to remove its files.
const onDisk = new Set<string>()

/** One file on its way into the spool. */
interface Spooling {
  write(chunk: Buffer): Promise<void>
  end(name: string, type: string): Promise<File>
}

/** Keeps a request's files: in memory while they are small, and then on disk until it is over. */
export class Spool {
  #room = MEMORY_PER_REQUEST

  constructor(private readonly exchange: Exchange) {}

  add(): Spooling {
    const chunks = new ChunkList()
    let size = 0
    let disk: { path: string; handle: FileHandle } | undefined
    return {
      write: async (chunk) => {
        size += chunk.length
        if (disk) return disk.handle.appendFile(chunk)
        chunks.add(chunk)
        if (size <= this.#room) return
        disk = await this.#createFile()
        await disk.handle.appendFile(chunks.take())
      },
      end: async (name, type) => {
        if (!disk) {
          this.#room -= size
          return new File([chunks.take()], name, { type })
        }
        await disk.handle.close()
        const blob = await openAsBlob(disk.path)
        // Some versions of Node keep only 32 bits of the size.
        if (blob.size !== size) throw new RangeError(`Node cannot open a File of ${size} bytes.`)
        return new File([blob], name, { type })
      },
    }
  }

  async #createFile(): Promise<{ path: string; handle: FileHandle }> {
    const path = join(tmpdir(), `yupera-${randomUUID()}`)
    if (onDisk.size === 0) process.on('exit', removeAll)
    onDisk.add(path)
    const opening = open(path, 'wx', 0o600)
    this.exchange.defer(async () => {
      // A file that stays behind must not turn a finished request into a 500.
      const report = (error: unknown): void =>
        this.exchange.report(error, 'A temporary file could not be removed')
      const handle = await opening.catch(() => undefined)
      await handle?.close().catch(report)
      if (handle) await rm(path, { force: true }).catch(report)
      onDisk.delete(path)
      if (onDisk.size === 0) process.off('exit', removeAll)
    })
    return { path, handle: await opening }
  }
}

function removeAll(): void {
  for (const path of onDisk) {
    try {
      rmSync(path, { force: true })
    } catch {
      // The other files, and other listeners, must still have their turn.
    }
  }
}
