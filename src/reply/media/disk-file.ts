import { constants } from 'node:fs'
import { open, realpath } from 'node:fs/promises'
import { isAbsolute, join, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { ByteRange } from './conditional-requests.js'
import type { WireHeaders } from '../headers.js'
import { HttpError } from '../http-error.js'

/** Where a path may lead. */
export interface Confinement {
  /** The folder that the path is taken from, and cannot leave. Set it for any path from a client. */
  root?: string | URL
  /** Serves names under `root` that begin with a dot. @default false */
  dotfiles?: boolean
}

/** A file that is ready to be read once, or else closed. */
export interface OpenFile {
  readonly size: number
  /** `ETag` and `Last-Modified`, where they are known. */
  readonly validators: WireHeaders
  /** The stream closes the file. */
  read(range: ByteRange): AsyncIterable<Uint8Array>
  close?(): Promise<void>
}

const MISSING = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG', 'ELOOP', 'ENXIO'])

export function pathOf(location: string | URL): string {
  return typeof location === 'string' ? location : fileURLToPath(location)
}

/** Opens a regular file. Whatever is not one, or is out of bounds, is the same 404. */
export async function openDiskFile(location: string | URL, bounds: Confinement): Promise<OpenFile> {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const handle = await locate(location, bounds)
    .then((path) => open(path, constants.O_RDONLY | constants.O_NONBLOCK))
    .catch((error: NodeJS.ErrnoException) => {
      throw MISSING.has(error.code ?? '') ? notFound(error) : error
    })
  try {
    const stats = await handle.stat({ bigint: true })
    if (!stats.isFile()) throw notFound()
    return {
      size: Number(stats.size),
      validators: {
        etag: `"${stats.size.toString(36)}-${stats.mtimeNs.toString(36)}"`,
        'last-modified': stats.mtime.toUTCString(),
      },
      read: ({ start, end }) => handle.createReadStream({ start, end }),
      close: () => handle.close(),
    }
  } catch (error) {
    await handle.close()
    throw error
  }
}

async function locate(location: string | URL, { root, dotfiles }: Confinement): Promise<string> {
  const path = pathOf(location)
  if (path.includes('\0')) throw notFound()
  if (root === undefined) return path

  const inner = typeof location === 'string' ? path : relative(pathOf(root), path)
  const isBarred = (name: string): boolean => (dotfiles ? name === '..' : /^\.(?!$)/.test(name))
  if (inner.split(/[\\/]/).some(isBarred)) throw notFound()

  const folder = await realpath(root)
  const real = await realpath(join(folder, inner))
  const way = relative(folder, real)
  if (way.split(sep, 1)[0] === '..' || isAbsolute(way)) throw notFound()
  return real
}

function notFound(cause?: Error): HttpError {
  return new HttpError(404, 'No such file.', cause && { cause })
}
